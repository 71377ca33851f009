"""The stage page: its server, and what passes between the page and the instrument. Its own code is in `static/`."""
