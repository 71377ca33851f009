"""A show's length with mishaps, and a flood of notes. Run it as `python -m benchmarks.soak`."""
