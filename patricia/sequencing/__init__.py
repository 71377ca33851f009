"""Tracks on one clock. Their music is kept in beats, and each note gets its time only as it falls due."""
