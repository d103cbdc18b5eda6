"""Tracked animals. Their positions come from a file; how they face, bank and beat is worked out from those."""

from beeball.models.tracks.definition import model_with
from beeball.models.tracks.parameters import TrackParameters

MODELS = [model_with(TrackParameters)]
