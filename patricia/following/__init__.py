"""Knowing where a player is in a score, and having the other parts keep with them."""
