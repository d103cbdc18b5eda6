"""The scene that a file of tracks gets when there is no scene file: world, bodies, camera and length fit the data."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from beeball import limits
from beeball.engine.validation import validate
from beeball.errors import BadInput, BadKey
from beeball.files.document import Document
from beeball.models.tracks.definition import model_behind
from beeball.models.tracks.parameters import TrackParameters
from beeball.models.tracks.reading.ordering import Tracks
from beeball.models.tracks.survey import Survey, body_size, survey
from beeball.scenes.tracked.groups import naming, summary
from beeball.scenes.tracked.saved import as_it_was_staged

Keys = dict[str, Any]

MAIN = "animals"
_READING_KEYS = ("file", "rate", "up", "columns", "group", "part", "confidence", "scale", "offset", "gap", "jump")
_FAR_OFF = 100  # of their own extents: map coordinates are brought to the origin, or the picture would shake
_MOST_TRAILS = 24
_TRAIL_LENGTHS = 4.0
_HALF_VIEW = math.tan(math.radians(38 / 2))  # of the camera's usual lens


class Look(NamedTuple):
    words: str  # in the name of a file or a group
    mesh: str
    beat: float
    place: str
    walks_if_flat: bool = False


_LOOKS = (
    Look(r"shark|predator", "shark", 1.0, "sea"),
    Look(r"whale", "whale", 0.5, "sea"),
    Look(r"falcon|hawk", "falcon", 4.0, "dusk"),
    Look(r"bird|starling|pigeon|jackdaw|flock|\bbats?\b", "starling", 7.0, "dusk"),
    Look(r"hornet|wasp", "hornet", 8.0, "studio", True),
    Look(
        r"\bbee(s|tles?)?\b|honeybee|mosquito|midge|termite|\bants?\b|fly\b|flies|insect|locust",
        "bee",
        8.0,
        "meadow",
        True,
    ),
    Look(r"fish|school|shoal|sardine|danio|gupp|tetra|stickleback|shiner|medaka|trout", "sardine", 3.0, "sea"),
    Look(r"", "sardine", 3.0, "studio-dark"),
)


def default_scene(path: Path, later: Sequence[Document]) -> Keys:
    """`later` will be laid on top. They may say how the file is to be read, and the scene is fitted to that."""
    groups = _read_groups(path, later)
    p = groups[MAIN]
    seen = survey(p)
    middle = (seen.low + seen.high) / 2
    if abs(middle).max() > _FAR_OFF * seen.extent and not p.tracks.is_saved_run and "offset" not in p.model_fields_set:
        offset = [float(f"{-along:.0f}") for along in middle]
        groups = {name: group.changed({"offset": tuple(offset)}) for name, group in groups.items()}
        p = groups[MAIN]
        seen = survey(p)
    size = p.size if "size" in p.model_fields_set else body_size(p, seen)
    surveys = {name: seen if name == MAIN else survey(group) for name, group in groups.items()}
    room = _together(list(surveys.values()), seen)
    name = path.stem or path.resolve().name
    keys = {
        "title": re.sub(r"^.", lambda first: first[0].upper(), re.sub(r"[-_]+", " ", name)),
        "summary": summary(p, len(groups) > 1),
        **_timing(p.tracks),
        "world": {"size": _rounded(np.clip(2 * (room.reach + size), 0.001, limits.WORLD_SIZE)), "bounds": "open"},
        "groups": {key: _group(group, name, surveys[key], size) for key, group in groups.items()},
        "view": _view(p, _look(p, name), room, size, len(groups)),
        "camera": _camera(room, size),
    }
    return (
        as_it_was_staged(keys, groups)
        if p.tracks.scene and not {"up", "scale", "offset"} & p.model_fields_set
        else keys
    )


def _read_groups(path: Path, later: Sequence[Document]) -> dict[str, TrackParameters]:
    """The file's largest group is the main one. Any others keep their names."""
    keys: Keys = {"model": "tracks", "file": str(path.resolve())}
    for document in later:
        for key, value in _table(document.data, "groups", MAIN).items():
            if key in (*_READING_KEYS, "size"):
                keys[key] = _table(keys, key) | value if isinstance(value, dict) else value
    try:
        with naming(MAIN):
            p = validate(TrackParameters, keys)
            found = {p.group: p.tracks} if p.group else p.read_file()
    except BadKey as fault:
        if fault.path[-1] == "file":
            raise BadInput(fault.problem.replace(str(path.resolve()), str(path), 1)) from None
        depths = [document.depth_of(fault.path) for document in later]
        raise later[len(depths) - 1 - depths[::-1].index(max(depths))].explain(fault) from None
    if len(found) == 1:
        return {MAIN: p}
    main = max(found, key=lambda group: len(found[group].time))
    named = {MAIN: main} | {_group_name(group): group for group in found if group != main}
    return {name: p.changed({"group": group}) for name, group in named.items()}


def _table(data: Any, *path: str) -> Keys:
    for key in path:
        data = data.get(key) if isinstance(data, Mapping) else None
    return data if isinstance(data, dict) else {}


def _group_name(text: str) -> str:
    name = re.sub(r"[^\w -]", "_", text)
    return f"{name}_" if name in (MAIN, "all", "world") else name


def _together(surveys: Sequence[Survey], main: Survey) -> Survey:
    """The camera takes in every group, unless it has to follow the main one."""
    whole = main._replace(lowest=min(s.lowest for s in surveys), reach=np.max([s.reach for s in surveys], axis=0))
    if main.travels:
        return whole
    low, high = np.min([s.low for s in surveys], axis=0), np.max([s.high for s in surveys], axis=0)
    return whole._replace(low=low, high=high, span=0.0)


def _timing(tracks: Tracks) -> Keys:
    """Ticks fall on frames. Fixes that are minutes apart, or go on for days, are played as a time-lapse."""
    speed = max(10 / tracks.rate if tracks.rate < 0.5 and tracks.seconds > 600 else 1, tracks.seconds / limits.SECONDS)
    speed = min(math.ceil(speed), 1000)
    shown = tracks.rate * speed  # frames in a second of playback
    if tracks.is_saved_run and 10 <= shown <= limits.TICK_RATE:
        tick_rate = tracks.rate
    else:
        tick_rate = tracks.rate * (math.ceil(50 / shown) if shown < 240 else 1 / math.ceil(shown / 240))
    keys: Keys = {"seconds": min(max(round(tracks.seconds / speed + 4e-7, 6), 0.001), limits.SECONDS)}
    frames = tracks.seconds * tracks.rate
    if speed == 1 and abs(frames - round(frames)) < 0.05:  # a rounded time must not cut off the last frame
        keys["seconds"] = max(round(frames) / tracks.rate, 0.001)
    return keys | {"tick_rate": max(tick_rate, 0.1)} | ({"timeline": [{"speed": speed}]} if speed > 1 else {})


def _look(p: TrackParameters, file_name: str) -> Look:
    """A guess at the kind of animal, which decides only how it is drawn."""
    model = model_behind(p.tracks.states) if p.tracks.is_saved_run else None
    clues = [model.defaults.get("mesh", "") if model else "", p.group or next(iter(p.read_file())), file_name]
    for clue in (re.sub(r"[\W\d_]+", " ", clue.lower()) for clue in clues):
        if look := next((look for look in _LOOKS[:-1] if re.search(look.words, clue)), None):
            return look
    return _LOOKS[-1]


def _group(p: TrackParameters, file_name: str, seen: Survey, size: float) -> Keys:
    look, is_level = _look(p, file_name), bool(seen.high[1] == seen.low[1])
    trail_seconds = _TRAIL_LENGTHS * size / (p.course.usual_speed * p.scale)
    keys = {
        "model": "tracks",
        "file": p.file,
        "group": p.group,
        "label": p.group,
        "offset": p.offset,
        "mesh": look.mesh,
        "size": size,
        "beat": look.beat,
        "trails": p.tracks.animals if seen.at_once <= _MOST_TRAILS else _MOST_TRAILS // 2,
        "trail_seconds": _rounded(np.clip(trail_seconds, 0.3, min(max(3, 30 / p.tracks.rate), 600))),
        "trail_width": 0.09,
    }
    return keys | ({"effort": 0, "bank": 0} if look.walks_if_flat and is_level else {})


def _view(p: TrackParameters, look: Look, seen: Survey, size: float, groups: int) -> Keys:
    is_level = seen.high[1] == seen.low[1]
    clearance = (0.2 if look.walks_if_flat else 0.6) if is_level else 8.0
    view: Keys = {
        "place": "studio" if is_level and look.place in ("dusk", "meadow") else look.place,
        "floor": _rounded(seen.lowest - clearance * size, 6),
        "colour": "group" if groups > 1 and not p.tracks.is_saved_run else "natural",
    }
    if seen.at_once >= 3:
        measures = {f"{MAIN}.{name}": name for name in ("polarisation", "milling")}
        view |= {"plot": list(measures), "labels": measures}
    return view


def _camera(seen: Survey, size: float) -> Keys:
    width, height, depth = seen.high - seen.low + 2 * size
    is_level, is_upright = seen.high[1] == seen.low[1], seen.high[2] == seen.low[2]
    elevation = 50.0 if is_level else 0.0 if is_upright else 16.0
    # A plane is seen the way round that it was filmed. A volume needs a moving camera to show its depth.
    shot: Keys = {
        "elevation": elevation,
        **({"mode": "follow", "azimuth": 0} if is_level or is_upright else {"spin": 4}),
    }
    if seen.travels:
        return shot | {"target": MAIN, "width": _rounded(max(2 * seen.span, 14 * size))}
    if not (is_level or is_upright):
        width = depth = max(width, depth)
    sine, cosine = math.sin(math.radians(elevation)), math.cos(math.radians(elevation))
    tall, near = math.hypot(height * cosine, depth * sine), 0.4 * depth * cosine
    return shot | {
        "target": _rounded((seen.low + seen.high) / 2, 6),
        "distance": _rounded(np.clip(0.52 * tall / _HALF_VIEW + near, 0.001, 1e7)),
        "width": _rounded(min(1.12 * width, 1e7)),
    }


def _rounded(values: Any, digits: int = 3) -> Any:
    """So that a scene written by `beeball new` is pleasant to edit."""
    return [_rounded(value, digits) for value in values] if np.ndim(values) else float(f"{values:.{digits}g}")
