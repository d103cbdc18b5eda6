"""Writes a measure's value for the screen."""

import math

from beeball.playback.snapshot import Series

_UNIT_SYMBOLS = ("°", "°C", "%", "s", "min", "°/s", "1/s")  # the units that are not words


def reading(series: Series, with_text: bool) -> str:
    """The latest value, with its unit."""
    value = series.samples[-1].value if series.samples else math.nan
    if not math.isfinite(value):
        return "–"
    # The latest first, because a measure that is not a count often starts at a whole number.
    is_count = all(sample == round(sample) for _, sample in reversed(series.samples) if math.isfinite(sample))
    whole = is_count or abs(value) >= 100
    digits = f"{value:,.0f}" if whole else f"{value:.1f}" if abs(value) >= 10 else f"{value:.2f}"
    is_bare = not series.unit or not (with_text or series.unit in _UNIT_SYMBOLS)
    return digits if is_bare else f"{digits} {series.unit}".replace(" 1/", "/")
