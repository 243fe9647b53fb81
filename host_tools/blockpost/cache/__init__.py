"""What `blockpost setup` keeps in the user's cache: the emulators and the Pico image."""

from .emulators import emulators_folder, install_emulators
from .folder import cache_folder
from .image import image_path, install_image

__all__ = ["cache_folder", "emulators_folder", "image_path", "install_emulators", "install_image"]
