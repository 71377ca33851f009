format: 1
description: A light, bright soprano
like: patricia
range: C4 A5
tract: 0.93
brightness: 2
breath: -1
vibrato_depth: 26
vibrato_rate: 5.9
spectrum: [2, 0, -4, -4, -2, 1, 2, 3, -5, -5, 14, 7]
