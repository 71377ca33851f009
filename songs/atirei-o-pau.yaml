format: 1
title: Atirei o pau no gato
source: Traditional Brazilian round song, in the public domain
tempo: 132
meter: 4/4
parts:
  - name: Melodia
    notes: |
      G4:1.5 F4:.5 E4:.5 D4:.5 E4:.5 F4:.5 | G4 G4 G4
      A4:.5 G4:.5 | F4 F4 F4
      G4:.5 F4:.5 | E4 E4 E4:.5 r:.5
      C4:.5 C4:.5 | A4 A4 A4
      B4:.5 A4:.5 | G4 G4 G4
      E4:.5 F4:.5 | G4 E4:.5 F4:.5 G4:.5 F4:.5 E4:.5 D4:.5 | C4:.5 r:.5
      G4 C5:2
    lyrics: |
      Atirei o pau no gato-to
      Mas o gato-to
      Não morreu-reu-reu
      Dona Chica-ca
      Admirou-se-se
      Do berro, do berro que o gato deu
      Miau!
