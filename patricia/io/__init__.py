"""What comes from the machine and goes to it: files, folders, audio and the clock. It knows no music."""
