format: 1
like: frozen
tract: 1.05
brightness: -2
breath: 1
vibrato_depth: 20
vibrato_rate: 5.2
