"""Songs from MusicXML.

`document` opens the file, and `exporters` knows the habits of the program that wrote it. `read` goes once through each
part, where `measures` gives every element its beat, `outline` takes what `directions` and `signs` say of the bars, and
`notes` fills the `staves`. `form` cuts a bar that has a sign in its middle. `choir` decides which staves are sung, and
`lines` shares their notes among sections. `verses` sorts out the lines of words, and `endings`, `order` and `roadmap`
put the bars in the order sung. `passings` finds what holds on only some `occasions`. `unrolled` lays the bars end to
end with their `markings`, and makes the parts, with one for the `harmony` of any chord symbols.
"""
