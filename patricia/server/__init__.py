"""Everything that speaks to scsynth. No other package imports supriya."""
