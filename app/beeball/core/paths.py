"""Where the bundled data and the user's cache and data are."""

import os
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the data inside the package; a checkout keeps it at the top level.
_DATA = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parent.parent
ASSETS = _DATA / "assets"
SHADERS = _DATA / "shaders"
CONFIG = _DATA / "config"
SCENES = CONFIG / "scenes"
STUDIES = CONFIG / "studies"
LANGUAGES = CONFIG / "languages"
MESHES = ASSETS / "meshes"
THUMBNAILS = ASSETS / "thumbnails"
SKETCHES = ASSETS / "sketches"
KERNEL_LIST = ASSETS / "kernels.json"


def data_folder() -> Path:
    """Where the user's best scores and unsaved work are kept. It may not exist yet."""
    return Path(os.environ.get("BEEBALL_DATA") or platformdirs.user_data_dir("beeball"))


@cache
def cache_folder() -> Path:
    """A writable folder for compiled kernels and the parts of videos: never the install, which may be read-only."""
    folder = Path(os.environ.get("BEEBALL_CACHE") or platformdirs.user_cache_dir("beeball"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="beeball-"))
    return folder
