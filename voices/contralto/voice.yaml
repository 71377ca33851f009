format: 1
description: A dark, warm contralto
like: patricia
range: F3 D5
tract: 1.07
brightness: -3
breath: 1
vibrato_depth: 20
vibrato_rate: 5.2
spectrum: [1, -1, 0, 2, 1, 5, 3, 4, 4, 8, 17, 19]
singers_formant: 3
