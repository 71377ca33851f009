format: 1
description: A bright tenor
like: patricia
range: C3 A4
tract: 1.13
brightness: 4.5
breath: -2
vibrato_depth: 26
vibrato_rate: 5.65
spectrum: [3, -2, -1, -1, -1, 1, 2, 4, 0, 10, 10, 5]
singers_formant: 5
