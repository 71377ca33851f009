"""The practice page: one file that holds its audio, words and music. Its own code is in `web/`."""
