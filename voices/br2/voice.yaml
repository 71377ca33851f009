format: 1
description: A man, through MBROLA
mbrola: br2
range: G2 E4
source: The MBROLA voice br2, installed separately
licence: Only with MBROLA
