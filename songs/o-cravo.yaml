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
      u k-r-a v-u b-r-i g-o-w k-w-a rr-oo z-a
      d-e b-a-y x-u d-y-u m-a s-a k-a d-a
      u k-r-a v-u s-a i-w f-e r-i d-u
      y-a rr-oo z-a d-e-s2 p-e d-a s-a d-a
      u k-r-a v-u f-i k-o-w d-o em t-i
      a rr-oo z-a f-o-y v-i z-i t-a-r2
      u k-r-a v-u t-e v-y-um d-e-s2 m-a-y u
      y-a rr-oo z-a p-o-s2 s-y-a x-o r-a-r2
