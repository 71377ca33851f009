"""Songs from standard MIDI files."""
