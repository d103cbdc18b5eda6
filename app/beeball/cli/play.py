"""`play`, and `beeball` on its own."""

from pathlib import Path
from typing import Annotated

import platformdirs
import typer

from beeball.cli import options, record
from beeball.files.output import unused_name

FIRST_SCENE = "bee-swarm"
_CLIP_SECONDS = 6


def play(
    scene: options.SceneName = FIRST_SCENE,
    fullscreen: Annotated[bool, typer.Option("--fullscreen", help="Fill the screen, with the panels hidden.")] = False,
    loop: Annotated[bool, typer.Option("--loop", help="Start again at the end.")] = False,
    quality: Annotated[
        str | None, typer.Option(metavar="TIER", help="By default, the best that runs smoothly.")
    ] = None,
    save_to: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For screenshots and takes; by default Documents/beeball.")
    ] = None,
    seed: options.Seed = None,
    assignments: options.Assignments = None,
) -> None:
    """Open a scene or playlist in a window."""
    from beeball.render.settings import find_tier
    from beeball.scenes.sources import parse_overrides
    from beeball.window.desktop import Desktop, open_window
    from beeball.window.display import check_display
    from beeball.window.levels import Levels

    tier = find_tier(quality) if quality else None
    playlist = options.open_playlist(scene, seed, assignments)
    check_display()
    levels = Levels(playlist, seed, parse_overrides(assignments or []))
    folder = (save_to or platformdirs.user_documents_path() / "beeball").resolve()
    Desktop(open_window(fullscreen), levels, folder, tier, loop).run()


def welcome(context: typer.Context) -> None:
    """Watch, play and record how animals move together. With no command, it shows honeybees swarming."""
    if context.invoked_subcommand:
        return
    from beeball.window.display import NoDisplay, check_display

    try:
        check_display()
    except NoDisplay:
        output = unused_name(Path(f"{FIRST_SCENE}.mp4"))
        typer.echo(
            f"There is no display, so recording {_CLIP_SECONDS} seconds of {FIRST_SCENE} to {output} instead.", err=True
        )
        record.record(FIRST_SCENE, output, seconds=_CLIP_SECONDS)
    else:
        play()
