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
      t-e r-e z-i nh-a d-i j-e z-u-s2
      d-y-u m-a k-ee d-a f-o-y a-w x-am-w
      a k-u d-i r-am-w t-r-e-s2 k-a v-a lh-e-y r-u-s2
      t-o d-u-s2 t-r-e-s2 x-a p-ee-w n-a m-am-w
      u p-r-i m-e-y r-u f-o-y s-e-w p-a-y
      u s-e g-um d-u s-e-w i-r2 m-am-w
      u t-e-r2 s-e-y r-u f-o-y a k-e l-i
      k-y-a t-e r-e z-a d-e-w a m-am-w
