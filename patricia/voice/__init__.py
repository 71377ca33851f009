"""Voices: each turns phonemes and a pitch into a sound with a head, a loop and a tail."""
