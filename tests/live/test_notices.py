from patricia.io import clock
from patricia.live.display import Notices


def test_a_new_display_gets_only_recent_notices_that_no_other_has_shown(monkeypatch):
    notices = Notices(lambda notice: None)
    for now, notice in {0: "stale", 100: "recent"}.items():
        monkeypatch.setattr(clock, "now", lambda now=now: now)
        notices(notice)
    assert notices.take_after(notices.last_shown) == [(2, "recent")]
    notices("new")
    assert notices.take_after(notices.last_shown) == [(3, "new")]
    assert notices.take_after(2) == [(3, "new")], "every display that was open gets it"
