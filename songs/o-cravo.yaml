format: 1
title: O cravo brigou com a rosa
source: Traditional Brazilian round song, in the public domain
tempo: 108
meter: 3/4
pickup: 1
parts:
  - name: Melodia
    notes: |
      G4 | G4 E4:.5 C5:.5 B4:.5 A4:.5 | G4 F4
      A4 | A4 F4:.5 C5:.5 B4:.5 A4:.5 | G4 G4:.5 r:.5
      G4 | C5 C5:.5 C5:.5 D5:.5 C5:.5 | B4 A4
      A4 | G4 B4:.5 A4:.5 F4:.5 D4:.5 | C4 C4:.5 r:.5
      G4 | G4 E4:.5 C5:.5 B4:.5 A4:.5 | G4 F4
      A4 | A4 F4:.5 C5:.5 B4:.5 A4:.5 | G4:1.5 r:.5
      G4 | C5 C5:.5 C5:.5 D5:.5 C5:.5 | B4 A4
      A4 | G4 B4:.5 A4:.5 F4:.5 D4:.5 | C4:2
    lyrics: |
      O cravo brigou com a rosa
      Debaixo de uma sacada
      O cravo saiu ferido
      E a rosa despedaçada
      O cravo ficou doente
      A rosa foi visitar
      O cravo teve um desmaio
      E a rosa pôs-se a chorar
