import pytest

from blockpost.problems import UserError
from blockpost.rigs.chip import file_system


def test_files_come_back_as_they_went_in():
    files = {"empty": b"", "a/b/large.bin": bytes(range(256)) * 400, "a/small": b"x"}
    assert file_system.unpack(file_system.pack(files)) == files


def test_files_that_do_not_fit_are_refused():
    with pytest.raises(UserError, match=r"huge\.bin.*1408 kB"):
        file_system.pack({"huge.bin": bytes(file_system.SIZE)})


def test_a_damaged_partition_is_not_taken_for_an_empty_one():
    with pytest.raises(UserError, match="damaged"):
        file_system.unpack(bytes(file_system.SIZE))
