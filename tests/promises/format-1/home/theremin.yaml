format: 1
factor: 10000
exponent: -1
