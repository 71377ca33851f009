"""A package for each language that is sung from its spelling."""
