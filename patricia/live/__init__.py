"""The live instrument, for the terminal and for Python."""
