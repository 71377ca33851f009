"""A reader for each kind of song file. `read.py` chooses among them."""
