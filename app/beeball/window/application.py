"""The application, apart from its window: one frame of time, picture and panels."""

import logging
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter
from typing import Any

import moderngl

from beeball.errors import BeeballError
from beeball.playback.snapshot import Snapshot
from beeball.render.frame import Frame, frames_of
from beeball.render.renderer import Renderer
from beeball.render.settings import Size, Tier
from beeball.window.governor import Governor
from beeball.window.gui import Gui
from beeball.window.levels import Levels
from beeball.window.notices import Notices
from beeball.window.recorder import Recorder
from beeball.window.session import Session
from beeball.window.take import save_take

_TICK_BUDGET = 0.025  # seconds of a frame; beyond it the playback slows, and the window stays responsive
_LONGEST_FRAME = 0.25  # a longer pause is not caught up
_LOOK_AT_FILES_EVERY = 0.5


class Application:
    def __init__(self, ctx: moderngl.Context, levels: Levels, folder: Path, tier: Tier | None = None) -> None:
        self.levels, self.folder = levels, folder
        self.renderer = Renderer(ctx)
        self.gui = Gui(self.renderer.gpu)
        self.governor = Governor(ctx.info["GL_RENDERER"], tier)
        self.notices = Notices()
        logging.getLogger("beeball").addHandler(self.notices)
        self.recorder: Recorder | None = None
        self.dialog = ""  # "levels", "help" or "pad"
        self.show_panels = self.show_controls = True
        self.loop = self.muted = self.fullscreen = self.wants_to_quit = False
        self.has_unsaved_drawings = False
        self.frame_seconds = 1 / 60
        self.snapshot: Snapshot | None = None
        self.picture: Any = None
        self._fading: Any = None  # the last picture of a playlist's previous clip
        self._fade_left = self._fade = self._since_look = 0.0
        self._pending: list[Callable[[], None]] = []

    @property
    def session(self) -> Session:
        return self.levels.session

    def close(self) -> None:
        logging.getLogger("beeball").removeHandler(self.notices)
        self.gui.close()

    @contextmanager
    def reporting(self, topic: str = "problem", seconds: float = 6.0) -> Iterator[None]:
        """A mistake becomes a message in the window, and the scene runs on."""
        try:
            yield
        except BeeballError as error:
            self.notices.say(str(error), topic, problem=True, seconds=seconds)

    def change_level(self, change: Callable[[], None]) -> None:
        """It happens after the next frame is shown, because a model's first use has to be compiled."""
        self._pending.append(change)
        self.dialog = ""
        self.notices.say("Opening… The first time, a model takes a few seconds to compile.", "opening")

    def save_take(self) -> Path:
        path = save_take(self.session, self.folder)
        self.has_unsaved_drawings = False
        self.notices.say(f"Saved {path}", "saved")
        return path

    def keep_drawings(self) -> bool:
        """Before a level is left, its drawn creatures are saved. If that fails it says so, but only once."""
        if not self.has_unsaved_drawings:
            return True
        self.has_unsaved_drawings = False
        with self.reporting("saved"):
            logging.getLogger("beeball").info(f"Your creatures are saved in {self.save_take()}")
            return True
        return False

    def update(self, seconds: float) -> None:
        self.frame_seconds += 0.1 * (seconds - self.frame_seconds)
        self._fade_left -= min(seconds, 0.1)
        if self._pending:
            self._change_level_now()
            seconds = 0.0
        self._since_look += seconds
        if self._since_look > _LOOK_AT_FILES_EVERY:
            self._since_look = 0.0
            self._look_at_files()
        had_ended = self.levels.clip_has_ended
        with self.reporting():
            self.session.play_on(min(seconds, _LONGEST_FRAME), _TICK_BUDGET)
        if self.session.pace < 0.8 and not self.session.paused:
            self.notices.say(
                f"This machine cannot keep up: playing at {self.session.pace:.0%} speed.", "pace", seconds=1
            )
        # A scene that was already past its end when looping was switched on is not snatched away.
        due = self.levels.clip_has_ended and not (had_ended and self.levels.playlist.is_one_scene)
        if due and not (self.session.paused or self.dialog == "pad" or self.has_unsaved_drawings):
            with self.reporting():
                self._go_on()

    def draw(self, target: Any, viewport: tuple[int, int, int, int]) -> None:
        size = viewport[2:]
        if min(size) < 2:
            return
        with self.reporting():
            self.snapshot = self.session.snapshot()
            started = perf_counter()
            self.picture = self.renderer.draw([self.snapshot], size, self.governor.tier)
            self.renderer.gpu.ctx.finish()  # or the time would be that of asking, not of drawing
            if self.governor.note_frame(perf_counter() - started):
                self.notices.say(f"Quality lowered to {self.governor.tier.name}, to keep the motion smooth.", "quality")
        gpu, whole = self.renderer.gpu, target.viewport
        target.viewport = viewport
        target.use()
        if self.picture:
            gpu.solid(depth=False)
            gpu.paste(self.picture.color_attachments[0])
        if self._fading and self.session.is_seeking:
            self._fade_left = self._fade
        if self._fading and self._fade_left > 0:
            gpu.blended(depth=False)
            gpu.paste(self._fading.color_attachments[0], opacity=self._fade_left / self._fade)
        else:
            self._fading = None
        target.viewport = whole

    def frame_under(self, x: float, y: float) -> tuple[Frame, float, float] | None:
        """The view under a point of the picture, given in shares from its top left; and the point within it."""
        if not self.snapshot or not self.picture:
            return None
        size: Size = self.picture.size
        for frame in frames_of(self.snapshot, size, self.governor.tier):
            left, bottom, width, height = frame.viewport
            across, up = (x * size[0] - left) / width, ((1 - y) * size[1] - bottom) / height
            if 0 <= across <= 1 and 0 <= up <= 1:
                return frame, 2 * across - 1, 2 * up - 1
        return None

    def _change_level_now(self) -> None:
        before, changes, self._pending = self.session, self._pending, []
        if not self.keep_drawings():
            changes = []
        self.notices.withdraw("opening")
        for change in changes:
            with self.reporting():
                change()
        if self.session is not before:
            self.notices.withdraw("file")
            self.dialog = ""
        self.governor.new_scene()
        self.renderer.look_again()

    def _look_at_files(self) -> None:
        if self.levels.has_changed_on_disk():
            with self.reporting("file", seconds=math.inf):
                self.levels.reload()
                self.renderer.look_again()
                self.notices.say(f"Reloaded {self.levels.playlist.files[-1].name}", "file", seconds=3)
        if self.recorder and not self.recorder.is_running:
            went_well, message = self.recorder.finish()
            self.notices.say(message, "recording", problem=not went_well, seconds=10)
            self.recorder = None

    def _go_on(self) -> None:
        """A scene on its own simply carries on past its end, unless it loops."""
        levels = self.levels
        if levels.is_last_clip and not self.loop:
            return
        if levels.playlist.is_one_scene:
            self.session.restart()
            return
        levels.turn(1)
        self.governor.new_scene()
        self._fade_left = self._fade = float(levels.playlist.clips[levels.index].fade)
        if self.picture and self._fade:
            self._fading = self.renderer.gpu.canvas(self.picture.size)
            self.renderer.gpu.ctx.copy_framebuffer(self._fading, self.picture)
