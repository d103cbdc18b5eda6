"""`list`, `new` and `check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from beeball.cli import options
from beeball.files.output import check_output, write_text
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


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The TOML file to write.")],
    source: Annotated[str, typer.Option("--from", metavar="SCENE", help="The scene to start from.")] = "bee-swarm",
    force: options.Force = False,
) -> None:
    """Write a scene to edit, with every parameter explained."""
    from beeball.scenes.writing import playlist_as_toml

    check_output(file, (".toml",), force)
    write_text(file, playlist_as_toml(options.open_playlist(source), file.parent))
    print(file)


def check(scene: options.SceneName, assignments: options.Assignments = None) -> None:
    """Validate a scene, playlist or study file without running it."""
    from beeball.files.document import read_document
    from beeball.meshes.sources import load_mesh, source_of
    from beeball.render.fonts import named_font
    from beeball.studies.plan import read_study

    if scene.lower().endswith(".toml") and "measures" in (document := read_document(Path(scene))).data:
        read_study(document)
        print(f"{scene} is a valid study")
        return
    playlist = options.open_playlist(scene, None, assignments)
    for clip in playlist.clips:
        named_font(clip.source.scene.view.font)
        for source in map(source_of, clip.source.scene.groups.values()):
            if not source.is_bundled:
                load_mesh(source)
    print(f"{scene} is valid: {float(playlist.seconds):g} s")
