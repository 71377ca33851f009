"""Keeping a JACK library's own messages off the terminal."""

import ctypes

_IGNORE = ctypes.pythonapi.Py_IsInitialized
"""A C function that changes nothing and takes no lock.

It must not be written in Python. Closing a client cancels JACK's thread wherever it is, and if that is inside a
callback, Python's lock is never released and the whole program freezes.
"""


def silence_jack(library: ctypes.CDLL) -> None:
    """Otherwise it prints five lines at each look for a server that is not there, and more when a server dies."""
    library.jack_set_error_function(_IGNORE)
    library.jack_set_info_function(_IGNORE)
