"""Taking words and notes from other programs, by Open Sound Control."""
