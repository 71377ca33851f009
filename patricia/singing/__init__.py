"""The singer: which syllable is sung, when, and what it joins. No sockets, clocks or threads."""
