"""The one player of known notes. Files, tracks and the accompaniment differ only in the clock that they give it."""
