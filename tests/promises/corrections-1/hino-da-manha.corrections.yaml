format: 1
title: Jerusalém
tempo: 72                      # quarter notes a minute at the start
transpose: -2
order: 0-8, 1-6, 9-12
parts:
  Tenor: {octave: 1, gain: 3, pan: -0.5}
  2: {name: Segunda, voice: soprano, lyrics: "Vem cantar\nno meu quintal"}
  Baixo: {mute: true}
changes:
  - {part: Soprano, bar: 5, beat: 1, verse: 2, text: dor}
  - {part: Tenor, bar: 7, beat: 1, pitch: G4}
  - {part: Soprano, bar: 8, beat: 1, phonemes: s-ee, vibrato: 0, consonants: 40, breath: true}
  - {part: Soprano, bar: 9, beat: 1, time: 1, velocity: 60, length: 1/2, slide: 200, shift: -30, gain: -3}
  - {part: Contralto, bars: 9-12, manner: sung}
