format: 1
title: Glória
tempo: 60
language: la
style: choir
singers: 3
room: church
from_bar: 2
parts:
  - name: Coro
    voice: frozen-bright
    notes: C4:4 | C4 D4 E4:2
    lyrics: In caelis
  - name: Solo
    voice: tenor
    language: es
    style: solo
    singers: 1
    from_bar: 1
    notes: E3 F3 G3:2 | r:4
    lyrics: La gente
