format: 1
description: A light, bright soprano
like: patricia
range: C4 A5
tract: 0.93
brightness: 2
breath: -1
vibrato_depth: 26
vibrato_rate: 5.9
spectrum: [4, 0, -4, -4, -4, 1, 3, 3, -9, -6, 10, 6]
