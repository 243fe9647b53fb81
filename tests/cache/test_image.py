import hashlib
import time

import pytest

from blockpost.cache import image_path, install_image
from blockpost.cache.image import LARGEST_IMAGE
from blockpost.problems import UserError

IMAGE = bytes(range(256)) * 1000
SHA256 = hashlib.sha256(IMAGE).hexdigest()

pytestmark = pytest.mark.usefixtures("cache")


def download(server, **options):
    return install_image("download", url=server.url, sha256=SHA256, **options)


def install_file(folder, content):
    (folder / "given.uf2").write_bytes(content)
    return install_image(str(folder / "given.uf2"), sha256=SHA256)


def trickle(request):
    request.reply(b"", length=len(IMAGE))
    for _ in range(100):
        request.wfile.write(b"x")
        time.sleep(0.05)


def test_a_file_is_installed_and_found(tmp_path, cache):
    path = install_file(tmp_path, IMAGE)
    assert image_path(sha256=SHA256) == path
    assert path.read_bytes() == IMAGE
    assert list(cache.iterdir()) == [path]


def test_an_image_is_downloaded_only_once(server):
    server.answer = lambda request: request.reply(IMAGE)
    assert download(server).read_bytes() == IMAGE
    assert download(server).read_bytes() == IMAGE
    assert len(server.requests) == 1


def test_an_absent_image_says_how_to_get_it():
    with pytest.raises(UserError, match=r"not in the cache.*--image download.*--image FILE"):
        image_path()


def test_a_damaged_image_is_noticed_and_can_be_replaced(tmp_path, server):
    install_file(tmp_path, IMAGE).write_bytes(IMAGE[:-1])
    with pytest.raises(UserError, match=r"damaged.*--image download"):
        image_path(sha256=SHA256)
    server.answer = lambda request: request.reply(IMAGE)
    assert download(server) == image_path(sha256=SHA256)


@pytest.mark.parametrize(
    ("size", "message"), [(0, "wrong checksum"), (LARGEST_IMAGE + 1, "too large")]
)
def test_a_bad_file_never_replaces_a_good_image(tmp_path, size, message):
    path = install_file(tmp_path, IMAGE)
    with pytest.raises(UserError, match=message):
        install_file(tmp_path, bytes(size))
    assert path.read_bytes() == IMAGE


@pytest.mark.parametrize(("name", "message"), [("absent.uf2", "no file"), (".", "is a folder")])
def test_a_wrong_path_is_explained(tmp_path, name, message):
    with pytest.raises(UserError, match=message):
        install_image(str(tmp_path / name))


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda request: request.reply(b"gone", 404), "HTTP status 404"),
        (lambda request: request.reply(b"busy", 503), "HTTP status 503"),
        (lambda request: request.reply(b"<html>Log in first</html>"), "wrong checksum"),
        (lambda request: request.reply(IMAGE[:999], length=len(IMAGE)), "cut off"),
        (lambda request: None, "cut off"),
        (lambda request: request.reply(bytes(2 * LARGEST_IMAGE)), "too large"),
    ],
)
def test_a_failed_download_is_explained_and_leaves_nothing(server, cache, answer, message):
    server.answer = answer
    with pytest.raises(UserError, match=message):
        download(server)
    assert not list(cache.glob("*"))


@pytest.mark.parametrize("answer", [lambda request: time.sleep(2), trickle])
def test_a_slow_download_is_given_up(server, answer):
    server.answer = answer
    with pytest.raises(UserError, match=r"more than 0\.3 s"):
        download(server, timeout_s=0.3)


def test_a_server_that_is_down_is_explained(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(UserError, match=r"cannot be reached.*--image FILE"):
        download(server)
