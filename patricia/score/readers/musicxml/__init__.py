"""Songs from MusicXML.

music21 reads each note's pitch and tie. Time, words and repeats are read here, from the same tree: music21's
reader of whole scores cannot expand a repeat that is never closed, and does not say which verse a pass takes.
"""
