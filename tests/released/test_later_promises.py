"""What came with solids, tracks and users' own models keeps working. As with the rest of this folder, only add."""

import inspect
import runpy
from pathlib import Path

import numpy as np
import pytest
import typer

import beeball
from beeball import modelling
from beeball.cli import app
from beeball.export import recording, stills
from beeball.scenes.catalogue import study_catalogue

HERE = Path(__file__).parent


def names_in(owner, prefix, names):
    """Each name, and each argument of those that can be called."""
    for name in names:
        yield f"{prefix}.{name}"
        if inspect.isfunction(member := getattr(owner, name)) or member is modelling.Model:
            yield from (f"{prefix}.{name}({key})" for key in inspect.signature(member).parameters if key != "self")


def public_names():
    names = runpy.run_path(str(HERE / "test_promises.py"))["public_names"]()
    names |= {*names_in(beeball, "beeball", beeball.__all__), *names_in(modelling, "modelling", modelling.__all__)}
    for owner in (beeball.Show, modelling.Neighbours):
        names |= {*names_in(owner, owner.__name__, [name for name in vars(owner) if not name.startswith("_")])}
    command_line = typer.main.get_command(app)
    names |= {f"beeball:{flag}" for parameter in command_line.params for flag in parameter.opts}
    names |= {f"command:{name}" for name in command_line.commands}
    names |= {f"record:{kind}" for kind in recording.EXTENSIONS} | {f"still:{kind}" for kind in stills.EXTENSIONS}
    return names | {f"study:{entry.name}" for entry in study_catalogue()}


def test_every_later_name_is_still_there():
    assert set((HERE / "later-names.txt").read_text(encoding="utf-8").splitlines()) - public_names() == set()


def test_a_scene_of_solids_tracks_and_a_users_model_plays():
    show = beeball.load(HERE / "format-1-solids.toml", models=[HERE / "format-1-moths.py"])
    table = show.collect(every=5, measures=["moths.old", "moths.company"])
    assert {key: list(column) for key, column in table.items() if key != "moths.old"} == {
        "time": [0, 0.5, 1],
        "moths.company": [2, 2, 2],
    }
    assert table["moths.old"][[0, -1]].tolist() == [0, 1]
    np.testing.assert_allclose(show.groups["fish"].position, [(6, -1, 0), (6, -1, -8)])


@pytest.mark.parametrize("name", ["format-1-run.csv", "format-1-run.npz"])
def test_a_saved_run_plays_back(name):
    table = beeball.load(HERE / name).collect(animals=True)
    saved = np.genfromtxt(HERE / "format-1-run.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
    for column in ("time", "id", "x", "y", "z"):
        np.testing.assert_allclose(table[column], saved[column])
    assert list(table["state"]) == list(saved["state"])
