"""Repaints the pictures in scenery/: `python assets/build_paintings.py`."""

from pathlib import Path

from painting import patterns, plants, skylines

PAINTERS = {
    "patterns.jpg": patterns.patterns,
    "plants.png": plants.plants,
    "meadow-skyline.png": skylines.meadow,
    "dusk-skyline.png": skylines.dusk,
}

if __name__ == "__main__":
    for name, paint in PAINTERS.items():
        paint().save(Path(__file__).parent / "scenery" / name, quality=85, optimize=True)
