"""The `play` command, and what `beeball` does when it is given no command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import platformdirs
import typer

from beeball.cli import options, record
from beeball.core.errors import JobFailed
from beeball.core.files.output import unused_name
from beeball.core.languages.language import ENGLISH, using

if TYPE_CHECKING:
    from beeball.playback.session.level import Level

FIRST_SCENE = "bee-swarm"
_CLIP_SECONDS = 6
_WINDOWLESS_SECONDS = 1.2  # the window waits this long, so that a mistake in the scene need not open one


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
    models: options.Models = None,
    compare: options.Compare = None,
    lang: options.Lang = None,
) -> None:
    """Open a scene, a comparison, a playlist, tracked animals or a model of your own in a window."""
    from beeball.render.settings import find_tier
    from beeball.window.platform.precompile import compiling_ahead
    from beeball.window.platform.task import Task

    tier = find_tier(quality) if quality else None
    folder = (save_to or platformdirs.user_documents_path() / "beeball").resolve()

    def first_level() -> "Level":
        from beeball.playback.session.level import Level, LoadOptions
        from beeball.scenes.loading.comparison import parse_variations
        from beeball.scenes.loading.layers import parse_overrides

        given = LoadOptions(seed, parse_overrides(assignments or []), models or (), parse_variations(compare or []))
        return Level(reading.result(), given)

    with compiling_ahead():
        reading = Task(lambda: options.open_playlist(scene, seed, assignments, models, compare))
        if reading.wait(_WINDOWLESS_SECONDS):
            reading.result()  # raises any mistake in the scene
        language = ENGLISH
        if lang:
            from beeball.export.words import language_for

            language = language_for(reading.result(), lang)
        from beeball.window.platform.window import Window

        try:
            window = Window(folder, tier, fullscreen, loop)
        except JobFailed:
            reading.result()  # a mistake in the scene is reported first, however slow the machine
            raise
        with using(language):
            window.run(Task(first_level))


def welcome(context: typer.Context) -> None:
    """Watch, play and record how animals move together. With no command, it shows honeybees swarming."""
    if context.invoked_subcommand:
        return
    from beeball.window.platform.os_specific import NoDisplay, find_screen

    try:
        find_screen()
    except NoDisplay as problem:
        output = unused_name(Path(f"{FIRST_SCENE}.mp4"))
        message = f"{problem.cause}, so recording {_CLIP_SECONDS} seconds of {FIRST_SCENE} to {output} instead."
        typer.echo(message, err=True)
        record.record(FIRST_SCENE, output, seconds=_CLIP_SECONDS)
    else:
        play()
