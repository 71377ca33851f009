format: 1
description: The built-in voice, a mezzo-soprano
inventory: inventory.npz
range: F3 G5
source: Letícia-F123, a speech model by Olga Yakovleva and Fernando H. F. Botelho
licence: CC BY-SA 4.0
vibrato_depth: 24
spectrum: [0, -1, -3, 2, 0, 5, 3, 5, -2, 2, 15, 15]
