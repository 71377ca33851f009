"""The numbers of the controllers that Patricia answers."""

MODULATION, BREATH, PORTAMENTO_TIME, DATA, VOLUME, PAN, SWELL, DATA_FINE = 1, 2, 5, 6, 7, 10, 11, 38
SUSTAIN, PORTAMENTO, SOSTENUTO, KEEP_SYLLABLE = 64, 65, 66, 68
PEDALS = (SUSTAIN, SOSTENUTO, KEEP_SYLLABLE)
"""Those that hold a note or its syllable, and so must not be left down."""
PEDAL_DOWN = 64
"""The least value at which a switch is on."""
VOWEL, NASAL, CONSONANT = 16, 17, 18
TRACT, BREATHINESS, BRIGHTNESS, VIBRATO_DEPTH, ROOM = 70, 71, 74, 77, 91
DATA_UP, DATA_DOWN, NRPN_FINE, NRPN, RPN_FINE, RPN = 96, 97, 98, 99, 100, 101
ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF = 120, 121, 123
ENDS_ALL_NOTES = range(ALL_NOTES_OFF, 128)
"""The standard has each change of mode end the notes too."""
