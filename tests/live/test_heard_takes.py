"""A take is all that was heard, whoever asked for it and whenever it began."""

import socket
from contextlib import closing

import pytest
import soundfile

import patricia
from patricia.live.instrument import Instrument
from patricia.live.recording import Recorder
from patricia.live.takes import TakeRecorder
from patricia.lyrics.read import parse_lyric
from patricia.midi.events import Control, NoteOff, NoteOn
from patricia.score.rooms import parse_room
from patricia.server.options import ServerOptions
from patricia.singing.cursor import Cursor
from patricia.singing.performer import Performer
from patricia.singing.touch import Touch
from patricia.voice.catalogue import channel_voices
from tests import listening as hear
from tests.making import osc
from tests.studio import free_port


@pytest.fixture(params=["take.wav", "take.mid"])
def take(request, tmp_path):
    return tmp_path / request.param


def sound_of(take):
    return soundfile.read(take)[0][:, 0] if take.suffix == ".wav" else hear.mono(patricia.render(take, as_played=True))


def test_notes_by_osc_are_in_it_with_their_fractions_and_voices(studio, start_live, take):
    live = start_live("--osc", port := free_port(), "--style", "plain", "--record", take)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for voice, pitch in {"tenor": 55.3, "soprano": 72.0}.items():
            for packet in (osc("/patricia/voice", voice), osc("/patricia/sing", "sol", pitch, 1.0)):
                sender.sendto(packet, ("127.0.0.1", port))
            studio.await_key(round(pitch))
            studio.await_silence()
    assert live.stop() == 0
    sound = sound_of(take)
    assert hear.melody(sound) == [55, 72] and hear.has_s(sound)
    assert hear.key_heard(hear.from_its_start(sound), 0.3, 0.9) == pytest.approx(55.3, abs=0.05)
    if take.suffix == ".mid":
        parts = patricia.load(take).parts
        assert [(part.voice, part.notes[0].text) for part in parts] == [("tenor", "sol"), ("soprano", "sol")]
        assert [part.notes[0].duration for part in parts] == pytest.approx([1, 1], abs=0.05)


def test_notes_that_sound_as_it_starts_are_in_it_and_so_is_a_change_of_room(studio, take):
    performer = Performer(
        Cursor(parse_lyric("mas sol")), channel_voices("tenor", style="plain"), print, Touch(split=48)
    )
    with (
        closing(TakeRecorder(print, take)) as recorder,
        closing(Instrument(performer, ServerOptions(), print)) as instrument,
    ):
        studio.plug_in()
        for event in (NoteOn(62, 100), Control(0xE0, (127, 127))):
            instrument.handle(event)
        studio.await_key(64)
        instrument.handle(NoteOn(40, 100))
        studio.listen(0.2)
        instrument.record(recorder.recorder)
        studio.listen(0.8)
        instrument.handle(NoteOff(40))
        instrument.enter(parse_room("church"))
        studio.listen(0.8)
        instrument.handle(NoteOff(62))
        studio.listen(1.2)
        instrument.record(Recorder())
    sound = sound_of(take)
    assert hear.fundamental(sound, 64, 0.2, 0.6) > -40 < hear.fundamental(sound, 40, 0.2, 0.6)
    assert hear.fundamental(sound, 62, 0.2, 0.6) < hear.fundamental(sound, 64, 0.2, 0.6) - 15
    assert -70 < hear.level(sound, 2.5, 2.7) < hear.level(sound, 1.2, 1.5) - 10


def test_two_programs_that_record_at_once_each_keep_their_take(studio, take):
    def instrument_for(recorder):
        performer = Performer(Cursor(parse_lyric("lá")), channel_voices(None, style="plain"), print)
        return closing(Instrument(performer, ServerOptions(), print, recorder=recorder.recorder))

    take.write_text("the first take")
    recorders = [TakeRecorder(print, take), TakeRecorder(print, take)]
    with instrument_for(recorders[0]) as one, instrument_for(recorders[1]) as other:
        one.handle(NoteOn(60, 100))
        other.handle(NoteOn(67, 100))
        studio.listen(0.8)
    assert [hear.melody(sound_of(recorder.stop())) for recorder in recorders] == [[60], [67]]
    assert take.read_text() == "the first take"
