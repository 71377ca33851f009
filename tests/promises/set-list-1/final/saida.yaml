format: 1
parts:
  - notes: C4 D4
    lyrics: Amém
