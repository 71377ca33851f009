"""Songs from MusicXML.

`document` opens the file. `parts` goes once through each part, where `measures` gives every element its beat,
`outline` takes what is said of the bars and `staves` takes the notes. `lines` shares those among sections,
`roadmap` puts the bars in the order sung, and `unrolled` turns them into seconds.
"""
