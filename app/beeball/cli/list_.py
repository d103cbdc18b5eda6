"""`list`."""

import json

from beeball.cli import options
from beeball.scenes.catalogue import catalogue


def list_scenes(as_json: options.AsJson = False) -> None:
    """List the bundled scenes."""
    entries = catalogue()
    if as_json:
        print(json.dumps([entry._asdict() for entry in entries], indent=2))
        return
    width = max(len(entry.name) for entry in entries)
    for entry in entries:
        print(f"{entry.name:{width}}  {entry.title}{' (playlist)' if entry.playlist else ''}")
