format: 1
description: A bright tenor
inventory: ../patricia/inventory.npz
range: C3 A4
tract: 1.13
brightness: 3
breath: -2
vibrato_depth: 26
vibrato_rate: 5.65
source: The built-in inventory, from Letícia-F123
licence: CC BY-SA 4.0
