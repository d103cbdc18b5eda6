"""Records a take in a process of its own, so that the window stays responsive."""

import os
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from beeball.core.files.output import unused_name
from beeball.core.languages.language import current_language
from beeball.core.processes import start_module


class RecordingOptions(NamedTuple):
    size: str = "1280x720"
    quality: str = "standard"
    suffix: str = ".mp4"


class BackgroundRecording:
    def __init__(self, take: Path, models: Sequence[Path], options: RecordingOptions) -> None:
        self.video = unused_name(take.with_suffix(options.suffix))
        self.has_failed = False
        # A file, not a pipe: the recording carries on whatever happens to the window.
        self._log = tempfile.NamedTemporaryFile(prefix="beeball-", suffix=".log")  # noqa: SIM115 (closed by `finish`)
        flags = [f"--size={options.size}", f"--quality={options.quality}", *(f"--models={file}" for file in models)]
        flags.append(f"--lang={current_language.get().name}")
        self._process = start_module("beeball", "record", str(take), "-o", str(self.video), *flags, errors=self._log)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @property
    def progress(self) -> float:
        percentages = re.findall(r"(\d+)%", self._read_log())
        return int(percentages[-1]) / 100 if percentages else 0.0

    def finish(self) -> str:
        """Waits for the process to end, and returns a message for the user."""
        self.has_failed = self._process.wait() != 0
        last_line = self._read_log().strip().split("\n")[-1]
        self._log.close()
        return f"The recording stopped: {last_line}" if self.has_failed else f"Recorded {self.video}"

    def _read_log(self) -> str:
        # Opened afresh, because moving this handle's position would move the recorder's.
        descriptor = os.open(self._log.name, os.O_RDONLY | getattr(os, "O_TEMPORARY", 0))
        with os.fdopen(descriptor, encoding="utf-8", errors="replace") as log:
            return log.read()
