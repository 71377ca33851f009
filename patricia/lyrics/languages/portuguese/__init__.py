"""From the spelling of one word to its sounds."""
