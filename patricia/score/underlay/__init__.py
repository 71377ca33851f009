"""Underlay: which syllable goes under which note."""
