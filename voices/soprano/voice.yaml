format: 1
description: A light, bright soprano
like: patricia
range: C4 A5
tract: 0.93
brightness: 2
breath: -1
vibrato_depth: 32
vibrato_rate: 5.9
spectrum: [3, 0, -4, -3, -3, 1, 3, 3, -7, -7, 11, 7]
