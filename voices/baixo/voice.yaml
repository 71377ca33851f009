format: 1
description: A bass
like: patricia
range: E2 D4
tract: 1.25
brightness: 0
breath: -2
vibrato_depth: 21
vibrato_rate: 4.9
spectrum: [3, -3, 0, 0, 1, 1, 0, 0, -4, 10, 11, 6]
singers_formant: 10
