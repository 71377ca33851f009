"""Corrections: a musician's decisions about a song, kept in a file beside it.

`model` has them as values, and `file` reads them. `whole` applies those for the song and its parts, `notes` those for
single notes, and `words` pronounces a changed word again.
"""
