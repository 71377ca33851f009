"""The kinds of song file. `table` lists them, and each has a module or a package here."""
