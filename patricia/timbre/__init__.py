"""Naming the instrument or voice in a recording. No other part of Patricia needs it."""
