format: 1
description: A light, bright soprano
like: patricia
range: C4 A5
tract: 0.93
brightness: 2
breath: -1
vibrato_depth: 26
vibrato_rate: 5.9
spectrum: [4, 0, -4, -4, -3, 1, 3, 6, -6, -4, 12, 8]
