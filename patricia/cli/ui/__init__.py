"""The terminal's displays, and the keys that are typed at them."""
