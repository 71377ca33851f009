format: 1
title: O cravo brigou com a rosa, a três vozes
source: Traditional Brazilian round song, arranged for Patricia; the arrangement is under the MIT licence
tempo: 100
meter: 3/4
pickup: 1
parts:
  - name: Soprano
    voice: soprano
    notes: |
      A4 | A4 F#4:.5 D5:.5 C#5:.5 B4:.5 | A4 G4
      B4 | B4 G4:.5 D5:.5 C#5:.5 B4:.5 | A4 A4:.5 r:.5
      A4 | D5 D5:.5 D5:.5 E5:.5 D5:.5 | C#5 B4
      B4 | A4 C#5:.5 B4:.5 G4:.5 E4:.5 | D4 D4
    lyrics: &words |
      O cravo brigou com a rosa,
      Debaixo de uma sacada.
      O cravo saiu ferido,
      E a rosa despedaçada.
  - name: Contralto
    voice: contralto
    notes: |
      F#4 | F#4 D4:.5 F#4:.5 A4:.5 G4:.5 | F#4 E4
      G4 | G4 E4:.5 G4:.5 G4:.5 G4:.5 | F#4 F#4:.5 r:.5
      G4 | F#4 A4:.5 A4:.5 A4:.5 A4:.5 | A4 G4
      G4 | F#4 A4:.5 G4:.5 E4:.5 C#4:.5 | D4 A3
    lyrics: *words
  - name: Baixo
    voice: baixo
    notes: |
      D3 | D3 D3:.5 D3:.5 D3:.5 D3:.5 | D#3 E3
      E3 | E3 E3:.5 B2:.5 A2:.5 C#3:.5 | D3 D3:.5 r:.5
      C#3 | D3 F#3:.5 F#3:.5 F#3:.5 F#3:.5 | G3 G3
      E3 | A3 A3:.5 A3:.5 A2:.5 A2:.5 | D3 D3
    lyrics: *words
