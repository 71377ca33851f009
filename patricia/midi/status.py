"""The status bytes: those of channel messages without their channel, and those of the whole system."""

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE, WHEEL = range(0x80, 0xF0, 0x10)
SYSEX, SONG_POSITION, END_OF_SYSEX = 0xF0, 0xF2, 0xF7
TICK, START, CONTINUE, STOP = 0xF8, 0xFA, 0xFB, 0xFC
ACTIVE_SENSING, SYSTEM_RESET = 0xFE, 0xFF
