"""Turns frames into bytes that any worker can draw, with no copy of the user's files or model.

Equal frames give equal bytes, so the bytes also serve as the key of a stored part.
"""

import hashlib
import io
import os
import pickle
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from beeball.export.frame_source import Frame
from beeball.export.video.linked_files import read_with_linked_files
from beeball.playback.director import FadingText
from beeball.playback.snapshot import Snapshot

_FILE_KEYS = ("mesh", "sketch", "font")  # the keys that name a file which is needed to draw


class Attachment(NamedTuple):
    """A file of the user's, with those that it names, such as a mesh's textures."""

    name: str  # its own key in `contents`
    contents: Mapping[str, bytes]  # by path from the nearest folder that holds them all
    digest: str


class _FileReference(NamedTuple):
    """Stands for an attachment in a packed frame, in place of its path."""

    digest: str


class Packer(pickle.Pickler):
    """Packs the frames of one part, and collects the files that they need."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        super().__init__(self._buffer, protocol=5)
        self.fast = True  # with no memo, the bytes do not depend on which equal objects are the same object
        self.attachments: dict[str, Attachment] = {}

    def pack(self, frame: Frame) -> bytes:
        self._buffer.seek(0)
        self._buffer.truncate()
        self.dump(frame)
        return self._buffer.getvalue()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, FadingText):  # without `latest`, since words that have faded out change no pixel
            return FadingText, (value.text, value.opacity)
        if isinstance(value, Snapshot):
            return Snapshot, tuple(vars(_normalised(value)).values())
        if not isinstance(value, BaseModel):
            return NotImplemented
        # The parameters of a user's model are sent as those of any group, which are all that is drawn.
        kind: Any = next(kind for kind in type(value).__mro__ if _is_importable(kind))
        fields = {key: getattr(value, key) for key in kind.model_fields}
        for key in _FILE_KEYS:
            if isinstance(file := fields.get(key), str) and Path(file).is_absolute():
                attachment = _attach(Path(file))
                self.attachments[attachment.digest] = attachment
                fields[key] = _FileReference(attachment.digest)
        return _construct, (kind, fields)


def _normalised(snapshot: Snapshot) -> Snapshot:
    """Without the subjects of other shots, and with its measures in an order that is the same in every process."""
    subjects = (subject for subject in snapshot.presentation.framing.subjects if subject in snapshot.followed)
    followed = {subject: snapshot.followed[subject] for subject in subjects}
    return replace(snapshot, followed=followed, series=dict(sorted(snapshot.series.items())))


def unpack(packed: bytes, attachments: Mapping[str, Attachment], folder: Path) -> Frame:
    """Rebuild a frame from its bytes. The attachments that it needs are written into `folder`."""

    def construct(kind: type[BaseModel], fields: dict[str, Any]) -> BaseModel:
        references = {key: value for key, value in fields.items() if isinstance(value, _FileReference)}
        files = {key: str(_write(attachments[value.digest], folder)) for key, value in references.items()}
        return _construct(kind, fields | files)

    class Unpacker(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return construct if found is _construct else found

    return Unpacker(io.BytesIO(packed)).load()


def _construct(kind: type[BaseModel], fields: dict[str, Any]) -> BaseModel:
    return kind.model_construct(**fields)


@lru_cache(maxsize=256)
def _is_importable(kind: type) -> bool:
    """Whether the class is beeball's own, and not one that was made while running."""
    try:
        return kind.__module__.startswith("beeball.") and bool(pickle.dumps(kind))
    except pickle.PicklingError:
        return False


@lru_cache(maxsize=32)
def _attach(path: Path) -> Attachment:
    """The files keep their places relative to each other, so a worker finds them as the window does."""
    path = Path(os.path.normpath(path))
    files = read_with_linked_files(path)
    root = os.path.commonpath([place.parent for place in (path, *files)])
    contents = {place.relative_to(root).as_posix(): content for place, content in files.items()}
    digest = hashlib.sha256(pickle.dumps(sorted(contents.items()))).hexdigest()
    return Attachment(path.relative_to(root).as_posix(), contents, digest)


def forget_files() -> None:
    """Call this before each recording, since the user may have edited the files."""
    _attach.cache_clear()


def _write(attachment: Attachment, folder: Path) -> Path:
    """Write its files unless they are already there, and return the path of the main one."""
    folder /= attachment.digest[:16]
    if not folder.exists():
        for name, content in attachment.contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    return folder / attachment.name
