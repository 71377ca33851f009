"""The live instrument: its thread, inputs and takes, and `Singer`. It draws nothing."""
