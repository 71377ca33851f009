"""Casting: which parts are sung, by which voices, and under which names."""
