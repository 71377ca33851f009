"""Scores: the one song model, and a reader for each kind of file."""
