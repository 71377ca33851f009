format: 1
description: A man, through MBROLA
mbrola: br3
range: G2 E4
source: The MBROLA voice br3, installed separately
licence: Only with MBROLA
