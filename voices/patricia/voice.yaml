format: 1
description: The built-in voice, a mezzo-soprano
inventory: inventory.npz
range: F3 G5
source: Letícia-F123, a speech model by Olga Yakovleva and Fernando H. F. Botelho
licence: CC BY-SA 4.0
vibrato_depth: 24
spectrum: [1, -1, -2, 1, 0, 4, 2, 4, -2, 3, 15, 14]
