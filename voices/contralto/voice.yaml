format: 1
description: A dark, warm contralto
like: patricia
range: F3 D5
tract: 1.07
brightness: -3
breath: 1
vibrato_depth: 20
vibrato_rate: 5.2
spectrum: [2, -1, -2, 2, 1, 4, 6, 4, 5, -3, 13, 15]
singers_formant: 3
