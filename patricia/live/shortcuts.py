"""The computer's keys for the consonants of free singing, in the terminal and on the page alike."""

CONSONANT_KEYS: dict[str, str | None] = {letter.upper(): letter for letter in "pbtdkgfvszxjmnlrwy"}
CONSONANT_KEYS |= {"C": "k", "H": "rr", "8": "-s2", "9": "-r2"}
CONSONANT_KEYS |= dict.fromkeys("\x7f\b")  # Backspace clears them, and terminals send it as either
