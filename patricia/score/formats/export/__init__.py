"""Writing a song for other programs, as it is sung, and reading such a file back.

`saving` chooses the writer, which is `midi` or `musicxml`. Both number the `bars` afresh, take their `lyrics` from the
syllables, and put the `record` in the file, for `reading_back`. MIDI adds `controllers`. For MusicXML, `quantising`
puts the notes on a grid, `staves` shares them among staves and voices, `rhythm` finds their values and `spelling` their
names, and `measures` writes them with their `directions`.
"""
