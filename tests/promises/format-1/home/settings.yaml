format: 1
accent: sul
