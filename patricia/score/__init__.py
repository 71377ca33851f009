"""The one song model, with its timing and sections."""
