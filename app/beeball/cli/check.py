"""`check`."""

from pathlib import Path

from beeball.cli import options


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
