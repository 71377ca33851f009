"""What makes a diphone inventory. Singing needs none of this."""
