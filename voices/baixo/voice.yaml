format: 1
description: A bass
like: patricia
range: E2 D4
tract: 1.22
brightness: 0
breath: -2
vibrato_depth: 21
vibrato_rate: 4.9
spectrum: [4, -4, 0, -1, 0, 0, 3, 6, -2, 7, 9, 5]
singers_formant: 10
