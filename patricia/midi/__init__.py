"""MIDI ports, and the events that their messages mean."""
