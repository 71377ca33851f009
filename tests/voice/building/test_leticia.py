from patricia.voice.building.leticia import carrier_for, labels_of
from patricia.voice.inventory import PAIRS


def test_each_carrier_holds_its_pair_where_it_says():
    for pair in PAIRS:
        carrier = carrier_for(*pair)
        phones = ["_", *(phone for syllable in carrier.word for phone in syllable.phones), "_"]
        assert tuple(phones[carrier.first : carrier.first + 2]) == pair
        assert len(labels_of(carrier.word)) == len(phones)
