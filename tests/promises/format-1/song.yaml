format: 1
title: Parabéns
source: Written for this test
accent: rio
tempo: 60
meter: 3/4
pickup: 1
parts:
  - name: Melodia
    voice: soprano
    velocity: 90
    notes: |
      G4:.75 G4:1/4 | lá4 sol dó5 | B4:2
    lyrics: |
      Parabéns pra você
  - name: Piano
    voice: keyboard
    notes: r | C3+E3:3 | Bb2:2
