"""`new`."""

from pathlib import Path
from typing import Annotated

import typer

from beeball.cli import options
from beeball.files.output import check_output, write_text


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
