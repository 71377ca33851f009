format: 1
description: A woman, through MBROLA
mbrola: br4
range: F3 E5
source: The MBROLA voice br4, installed separately
licence: Only with MBROLA
