"""Cutting the built-in inventory from the Letícia-F123 speech model. Singing never loads this."""
