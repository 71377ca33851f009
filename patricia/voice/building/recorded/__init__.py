"""Making a voice from a singer's recordings."""
