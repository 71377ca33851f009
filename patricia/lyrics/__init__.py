"""Lyrics: the phoneme set, lyric files, and the syllables that they yield."""
