"""From the pitch of a theremin, a flute or a voice, to notes."""
