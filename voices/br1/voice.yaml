format: 1
description: A man, through MBROLA
mbrola: br1
range: G2 E4
source: The MBROLA voice br1, installed separately
licence: Only with MBROLA
