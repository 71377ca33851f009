"""Active Sensing and sysex, which rtmidi drops unless it is told not to, through real JACK ports."""

from tests import listening as hear

GM_ON = [0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7]


def test_a_lost_keyboard_and_a_reset_each_end_a_note(studio, start_live):
    start_live()
    sensing = [(0.2 * i, [0xFE]) for i in range(6)]
    left = studio.perform(*sensing, (0.1, [0x90, 60, 100]), (2.6, [0x90, 64, 100]), (3.6, GM_ON), then=1.2)[:, 0]
    with studio.timing():
        assert [round(hear.key_heard(left, at, at + 0.3)) for at in (0.7, 3.2)] == [60, 64]
        assert max(hear.level(left, 2.2, 2.5), hear.level(left, 4.4, 4.7)) < -80
