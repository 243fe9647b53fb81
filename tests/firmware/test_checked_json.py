import pytest

from blockpost_firmware.storage import checked_json

PACKED = checked_json.pack({"format": 1, "state": {"needle": "line_clear"}})


def test_round_trip():
    assert checked_json.unpack(PACKED, 1)["state"] == {"needle": "line_clear"}


def test_every_flipped_bit_and_every_cut_is_noticed():
    spoiled = [PACKED[:length] for length in range(len(PACKED))]
    for index in range(len(PACKED)):
        for bit in range(8):
            spoiled.append(PACKED[:index] + bytes([PACKED[index] ^ 1 << bit]) + PACKED[index + 1 :])
    for data in spoiled:
        with pytest.raises(ValueError, match="damaged"):
            checked_json.unpack(data, 1)


def test_a_later_format_is_not_guessed_at():
    with pytest.raises(ValueError, match="format"):
        checked_json.unpack(checked_json.pack({"format": 2}), 1)
