"""Songs from MusicXML.

`document` opens the file. `read` goes once through each part, where `measures` gives every element its beat, `outline`
takes what `directions` say of the bars, and `staves` takes the notes. `choir` decides which staves are sung, and
`lines` shares their notes among sections. `verses` sorts out the lines of words, and `order` and `roadmap` put the bars
in the order sung. `unrolled` lays them end to end with their `markings`, and makes the parts.
"""
