format: 1
like: patricia
style: plain
singers_formant: 6
spectrum: [0, 0, -1, -2, 0, 3, 6, 4, 0, -3, -6, -9]
