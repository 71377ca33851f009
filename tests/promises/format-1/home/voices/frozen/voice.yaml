format: 1
inventory: inventory.npz
description: The built-in voice, cut down to one frame for each phone
source: Letícia-F123, by Olga Yakovleva and Fernando H. F. Botelho
licence: CC BY-SA 4.0
range: F3 G5
