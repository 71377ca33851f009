from patricia.osc.packets import TimedMessage
from patricia.osc.schedule import SING, VOICE, Schedule


def test_a_syllable_is_told_of_the_voices_that_come_before_it_by_time_and_then_by_order():
    schedule = Schedule()
    sent = [
        (5, SING, "a"),
        (5, VOICE, "baixo"),
        (5, SING, "e"),
        (5.5, SING, "i"),
        (5.2, VOICE, "tenor"),
        (9, SING, "o"),
    ]
    for at, address, text in sent:
        schedule.add(0, TimedMessage(at, address, [text]), at)
    told = {}
    for _ in sent:
        due = schedule.pop()
        if due.message.address == SING:
            told[due.message.arguments[0]] = list(schedule.voices_before(due))
    assert told == {"a": [], "e": ["baixo"], "i": ["tenor", "baixo"], "o": []}
