format: 1
title: Terezinha de Jesus
source: Traditional Brazilian round song, in the public domain
tempo: 96
meter: 3/4
pickup: 1
parts:
  - name: Melodia
    notes: |
      F4:.5 A4:.5 | D4 D4 F4:.5 A4:.5 | D4:2
      A4:.5 A4:.5 | Bb4 A4 G4:.5 F#4:.5 | G4:1.5 r:.5
      G4:.5 A4:.5 | C5 Bb4:.5 Bb4:.5 A4:.5 G4:.5 | Bb4 A4
      A4:.5 Bb4:.5 | A4 G4 F4:.5 E4:.5 | D4:1.5 r:.5
      F4:.5 A4:.5 | D4 D4 F4:.5 A4:.5 | D4:2
      A4:.5 A4:.5 | Bb4 A4 G4:.5 F#4:.5 | G4:1.5 r:.5
      G4:.5 A4:.5 | C5 Bb4 A4:.5 G4:.5 | Bb4 A4
      A4:.5 Bb4:.5 | A4 G4 F4:.5 E4:.5 | D4:2
    lyrics: |
      Terezinha de Jesus
      De uma queda foi ao chão
      Acudiram três cavalheiros
      Todos três chapéu na mão
      O primeiro foi seu pai
      O segundo, seu irmão
      O terceiro foi aquele
      Que a Teresa deu a mão
