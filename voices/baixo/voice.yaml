format: 1
description: A bass
inventory: ../patricia/inventory.npz
range: E2 D4
tract: 1.22
brightness: 0
breath: -2
vibrato_depth: 17
vibrato_rate: 4.9
source: The built-in inventory, from Letícia-F123
licence: CC BY-SA 4.0
