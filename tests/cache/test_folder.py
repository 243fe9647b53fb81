import pytest

from blockpost.cache import cache_folder
from blockpost.cache.folder import staging_folder
from blockpost.problems import UserError


def test_the_environment_chooses_the_folder(cache):
    assert cache_folder() == cache


def test_an_empty_setting_means_the_users_cache(monkeypatch):
    monkeypatch.setenv("BLOCKPOST_CACHE", "")
    assert "blockpost" in cache_folder().parts[-2:]


def test_a_cache_that_cannot_be_made_names_the_setting(cache):
    cache.write_text("a file is in the way")
    with pytest.raises(UserError, match="BLOCKPOST_CACHE"), staging_folder():
        pass
