"""MIDI itself: its bytes, its files and its ports, and the events that its messages mean."""
