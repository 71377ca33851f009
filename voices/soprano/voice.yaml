format: 1
description: A light, bright soprano
inventory: ../patricia/inventory.npz
range: C4 A5
tract: 0.93
brightness: 2
breath: -1
vibrato_depth: 32
vibrato_rate: 5.9
source: The built-in inventory, from Letícia-F123
licence: CC BY-SA 4.0
