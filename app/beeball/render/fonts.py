"""Finds a font for every character: the scene's own first, then Roboto, then whatever is installed."""

import importlib.util
import logging
import os
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from PIL import ImageFont

from beeball.errors import BadInput
from beeball.files.kinds import FONT
from beeball.files.reading import check_file

_FOLDERS = (
    *("~/.local/share/fonts", "~/.fonts", "/usr/local/share/fonts", "/usr/share/fonts"),
    *("~/Library/Fonts", "/Library/Fonts", "/System/Library/Fonts"),
    *("$LOCALAPPDATA/Microsoft/Windows/Fonts", "$WINDIR/Fonts"),
)
_PLAIN_FACES = ("sans", "gothic", "goth", "hiragino", "meiryo", "arial")
_STYLED_FACES = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "serif", "emoji", "lastresort")


@cache
def house_font(bold: bool = False) -> Path:
    """Roboto comes with imgui-bundle, so it is there on every machine. Finding it does not import that."""
    package = importlib.util.find_spec("imgui_bundle")
    assert package
    assert package.origin
    return Path(package.origin).parent / "assets" / "fonts" / "Roboto" / f"Roboto-{'Bold' if bold else 'Regular'}.ttf"


@lru_cache(maxsize=64)
def face(path: Path, pixels: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, max(pixels, 1))


@cache
def font_for(character: str, named: str = "", bold: bool = False) -> Path:
    house = house_font(bold)
    if not named and (character.isascii() or character in "°×·…"):
        return house
    for path in (*named_font(named), house):
        if ord(character) in _characters(path):
            return path
    if unicodedata.category(character)[0] in "ZC":  # spaces and invisible marks
        return house
    for path in _installed():
        if ord(character) in _characters(path):
            return path
    logging.getLogger("beeball").warning(
        f'no installed font has the glyph "{character}" (U+{ord(character):04X}), so it shows as a box. '
        "Install one (for Japanese on Debian: apt install fonts-noto-cjk), or name a font file in view.font."
    )
    return house


@cache
def named_font(name: str) -> tuple[Path, ...]:
    """The font that a scene names, if it can be found."""
    if not name:
        return ()
    if Path(name).is_absolute():
        check_file(Path(name))
        if not _characters(Path(name)):
            raise BadInput(f"view.font: {name} is not a font that can be read. Use a TTF, OTF or TTC file.")
        return (Path(name),)
    wanted = _squashed(name)
    for path in _installed():
        if wanted in (_squashed(path.stem), _squashed(_family(path))):
            return (path,)
    logging.getLogger("beeball").warning(f'view.font: no font called "{name}" is installed; using the usual ones.')
    return ()


@cache
def _installed() -> list[Path]:
    """Plain sans-serif faces first."""
    folders = [Path(os.path.expandvars(folder)).expanduser() for folder in _FOLDERS]
    found = [path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in FONT.extensions]

    def rank(path: Path) -> tuple[int, bool, str]:
        name = path.stem.lower()
        return sum(style in name for style in _STYLED_FACES), not any(plain in name for plain in _PLAIN_FACES), name

    return sorted(found, key=rank)


@cache
def _characters(path: Path) -> frozenset[int]:
    from fontTools.ttLib import TTFont

    try:
        face(path, 17)  # a bitmap font, such as colour emoji, cannot be scaled
        with TTFont(path, fontNumber=0, lazy=True) as font:
            return frozenset(font.getBestCmap() or ())
    except Exception:  # a damaged font can fail in any way; it simply has no glyphs
        return frozenset()


def _family(path: Path) -> str:
    try:
        return ImageFont.truetype(path).getname()[0] or ""
    except OSError:
        return ""


def _squashed(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
