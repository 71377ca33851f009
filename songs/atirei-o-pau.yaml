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
      a t-i r-e-y u p-a-w n-u g-a t-u t-u
      m-a z-u g-a t-u t-u
      n-am-w m-o rr-e-w rr-e-w rr-e-w
      d-o n-a x-i k-a k-a
      a-d m-i r-o-w s-i s-i
      d-u b-ee rr-u d-u b-ee rr-u k-y-u g-a t-u d-e-w
      m-i a-w
