"""A song, from its file to its performance.

`reading` takes a file through `formats`, `casting` and `underlay`, to a `model.Score` in beats. `editing` changes a
score, and `perform` makes the `song.Song` in seconds that programs see.
"""
