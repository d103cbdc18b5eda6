"""Which scene is open: the menu's choice, a playlist's clip, or a file that has changed on disk."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from beeball.meshes.sources import load_mesh, source_of
from beeball.scenes.catalogue import catalogue
from beeball.scenes.playlist import Playlist, load_playlist
from beeball.window.session import Session


class Levels:
    """Opening raises BadInput, and leaves things as they were, if the scene is at fault."""

    def __init__(self, playlist: Playlist, seed: int | None = None, overrides: Mapping[str, Any] | None = None) -> None:
        self._seed, self._overrides = seed, overrides
        self.catalogue = catalogue()
        self._stamps: list[tuple[int, int] | None] = []
        self._enter(playlist, 0)

    @property
    def clip_has_ended(self) -> bool:
        clip = self.playlist.clips[self.index]
        return self.session.time >= clip.start + clip.seconds

    @property
    def is_last_clip(self) -> bool:
        return self.index == len(self.playlist.clips) - 1

    def open(self, name: str | Path) -> None:
        self._enter(load_playlist(name), 0)
        self._seed = self._overrides = None  # they were meant for the first scene

    def turn(self, steps: int) -> None:
        """Go through the playlist, or through the bundled scenes if one scene is open."""
        if not self.playlist.is_one_scene:
            self._enter(self.playlist, (self.index + steps) % len(self.playlist.clips))
            return
        names = [entry.name for entry in self.catalogue if not entry.playlist]
        here = names.index(self.playlist.name) if self.playlist.name in names else -(steps > 0)
        self.open(names[(here + steps) % len(names)])

    def has_changed_on_disk(self) -> bool:
        stamps, self._stamps = self._stamps, _stamps_of(self.playlist)
        return stamps != self._stamps or self._is_broken  # the mistake may be in a file that is not yet known

    def reload(self) -> None:
        """Come back to the same moment, seen the same way, with any drawn creatures."""
        before, self._is_broken = self.session, True
        playlist = load_playlist(self.playlist.files[-1], self._seed, self._overrides)
        self._enter(playlist, min(self.index, len(playlist.clips) - 1))
        self.session.paused, self.session.speed, self.session.viewing = before.paused, before.speed, before.viewing
        self.session.viewing.start_again(self.session.scene)
        for name in before.added:
            if name not in self.session.scene.groups:
                self.session.add_group(name, before.added[name])
        if before.time < self.session.scene.seconds:
            self.session.seek(before.time)

    def _enter(self, playlist: Playlist, index: int) -> None:
        clip = playlist.clips[index]
        for group in clip.source.scene.groups.values():
            load_mesh(source_of(group))
        self.session = Session(clip.source)
        self.playlist, self.index, self._stamps = playlist, index, _stamps_of(playlist)
        self._is_broken = False
        if clip.start:
            self.session.seek(Fraction(clip.start))


def _stamps_of(playlist: Playlist) -> list[tuple[int, int] | None]:
    groups = [group for clip in playlist.clips for group in clip.source.scene.groups.values()]
    stamps: list[tuple[int, int] | None] = []
    for path in (*playlist.files, *(source_of(group).path for group in groups)):
        try:
            stamps.append((path.stat().st_mtime_ns, path.stat().st_size))
        except OSError:
            stamps.append(None)
    return stamps
