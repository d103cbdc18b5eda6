"""Processes share a first start's compiling, by a list that is never more than a hint."""

import json
import runpy
import subprocess
import sys

import pytest

from beeball.core import paths
from beeball.core.jit.kernel_list import calls_for, signature_of
from beeball.scenes.loading.scene import load_scene
from support import environment

NAMES = [f"times_{factor}" for factor in range(6)]
KERNELS = "from beeball.core.jit.decorators import kernel\n" + "".join(
    f"@kernel\ndef {name}(x):\n    return {name[-1]} * x\n" for name in NAMES
)
START = """
import sys
sys.path.append(".")  # an embedded Python leaves it out
from pathlib import Path
from beeball.core import paths
from beeball.core.jit import sharing
import example

paths.KERNEL_LIST = Path("list.json")
sharing.expect(["example"])
helpers = []
start = sharing.start_module
sharing.start_module = lambda *arguments: helpers.append(start(*arguments)) or helpers[-1]
"""


@pytest.fixture
def run(scene_file, tmp_path):
    """Runs a script in a process with an empty cache, whose list holds `listed`. Returns what it prints."""
    scene_file(KERNELS, "example.py")

    def run(script, listed=tuple(f"example:{name} float64" for name in NAMES), threads="2"):
        scene_file(json.dumps({"kinds": {"example": listed}, "types": {}}), "list.json")
        env = environment(BEEBALL_CACHE=str(tmp_path / "cache"), BEEBALL_THREADS=threads)
        path = "import os; os.environ['PYTHONPATH'] = os.getcwd()\n"  # so that a helper finds the example
        command = [sys.executable, "-B", "-c", path + START + script]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True).stdout.split()

    return run


@pytest.mark.skipif(sys.flags.isolated, reason="an embedded Python ignores PYTHONPATH, so a helper finds no example")
def test_a_helper_compiles_the_kernels_that_are_still_to_come(run):
    script = """
example.times_0(1.0)
print(*(helper.wait() for helper in helpers), example.times_5(2.0), len(example.times_5.stats.cache_hits))
"""
    assert run(script) == ["0", "10.0", "1"]


def test_a_process_that_is_given_one_thread_starts_no_helper(run):
    assert run("print(example.times_1(2.0), len(helpers))", threads="1") == ["2.0", "0"]


def test_a_process_compiles_other_kernels_while_it_waits_and_never_waits_for_good(run):
    script = """
sharing._PATIENCE = 0.0001
with sharing._lock(example.times_0), sharing._lock(example.times_1):
    clock = iter([0] * 9)
    sharing.time = type("Time", (), {"monotonic": lambda: next(clock, 1), "sleep": lambda seconds: None})
    print(example.times_0(2.0), len(example.times_1.signatures), len(example.times_5.signatures))
"""
    assert run(script, threads="1") == ["0.0", "0", "1"]


def test_entries_that_no_longer_fit_the_code_are_passed_over(run):
    stale = ["example:gone float64", "moved:times_1 float64", "example:times_2 int64 int64", "example:kernel int64"]
    script = """
with sharing._lock(example.times_0):
    sharing._PATIENCE = 0.5
    print(example.times_0(2.0), example.times_2(2.0), example.times_3(2.0))
"""
    assert run(script, [*stale, "example:times_3 int64"], threads="1") == ["0.0", "4.0", "6.0"]


@pytest.mark.parametrize("name", ["bee-swarm", "fish-hunt", "hornet-raid", "swarm-journey"])
def test_the_list_has_the_calls_that_a_scene_makes(gl, name):
    scene = load_scene(name).scene
    made = set(runpy.run_path(str(paths.ASSETS / "build_kernel_list.py"))["calls_of"](scene))
    listed = {(call.kernel, signature_of(call)) for call in calls_for(scene.features())}
    assert len(made ^ listed) <= 2, "Run: python assets/build_kernel_list.py"


def test_a_kind_of_scene_that_is_not_listed_gets_the_calls_of_its_parts():
    assert set(calls_for({"boids", "zones", "a model of the user's"})) == {*calls_for({"boids"}), *calls_for({"zones"})}
    assert calls_for({"zones"})
