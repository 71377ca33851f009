"""The status bytes: those of channel messages without their channel, and those of the clock."""

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE, WHEEL = range(0x80, 0xF0, 0x10)
SONG_POSITION = 0xF2
TICK, START, CONTINUE, STOP = 0xF8, 0xFA, 0xFB, 0xFC
