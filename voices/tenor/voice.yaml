format: 1
description: A bright tenor
like: patricia
range: C3 A4
tract: 1.13
brightness: 3
breath: -2
vibrato_depth: 26
vibrato_rate: 5.65
spectrum: [4, -2, -2, -3, -3, 2, 2, 3, -2, 6, 8, 4]
singers_formant: 5
