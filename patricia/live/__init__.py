"""The live instrument: its thread, inputs and takes, and the changes that it takes while it plays. It draws nothing."""
