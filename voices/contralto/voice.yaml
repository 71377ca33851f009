format: 1
description: A dark, warm contralto
like: patricia
range: F3 D5
tract: 1.07
brightness: -3
breath: 1
vibrato_depth: 20
vibrato_rate: 5.2
spectrum: [1, -2, -1, 3, 1, 7, 4, 6, 6, 8, 18, 20]
singers_formant: 3
