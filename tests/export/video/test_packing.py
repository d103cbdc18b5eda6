import json
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from PIL import Image

from beeball.export.frame_source import FrameSource
from beeball.export.video import packing
from beeball.geometry.formats.images import ImageLibrary, find_file
from beeball.geometry.formats.obj import read_obj
from beeball.render.settings import tiers
from beeball.scenes.loading.playlist import load_playlist
from support import environment

MESH = "mtllib body.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 1\nvt 0 0\nusemtl skin\nf 1/1 2/1 3/1\n"


def unpacked_mesh(flock, mesh, folder):
    """The path of the mesh that a worker would draw."""
    playlist = load_playlist(flock, overrides={"groups.birds.mesh": str(mesh)})
    frame = FrameSource(playlist, (16, 9), tiers()["draft"]).frame(Fraction(0))
    packer = packing.Packer()
    packing.unpack(packer.pack(frame), packer.attachments, folder)
    return next(folder.rglob(mesh.name))


@pytest.mark.parametrize(
    ("statement", "name", "place"),
    [
        ("map_Kd", "skin.png", "source/skin.png"),
        ("\tmap_Kd", "skin.png", "source/skin.png"),
        ("map_Kd -s 1 1", "my skin.png", "source/my skin.png"),
        ("map_Kd -s 1 1 \\\n", "skin.png", "source/skin.png"),
        ("map_Kd", "SKIN.PNG", "source/skin.png"),
        ("map_Kd", "C:\\Users\\other\\skin.png", "source/textures/skin.png"),
        ("map_Kd", "skin.png", "textures/skin.png"),
        ("map_Kd", "../../art/skin.png", "../art/skin.png"),
    ],
)
def test_a_worker_gets_every_texture_that_the_window_finds(flock, scene_file, tmp_path, statement, name, place):
    mesh = scene_file(MESH, "own/source/body.obj")
    scene_file(f"newmtl skin\n{statement} {name}\n", "own/source/body.mtl")
    texture = tmp_path / "own" / place
    texture.parent.mkdir(exist_ok=True)
    Image.fromarray(np.full((2, 2, 3), 200, "u1")).save(texture)
    assert find_file(name, mesh.parent)
    sent = find_file(name, unpacked_mesh(flock, mesh, tmp_path / "worker").parent)
    assert sent
    assert sent.resolve().is_relative_to(tmp_path / "worker")
    assert sent.read_bytes() == texture.read_bytes()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-16-be", "cp932"])
def test_a_worker_reads_the_same_texture_however_the_text_is_written(flock, scene_file, tmp_path, encoding, line_end):
    mesh = scene_file("", "own/body.obj")
    mark = "\ufeff" if encoding.startswith("utf-16") else ""
    texts = {"body.obj": MESH.replace("body", "蜂"), "蜂.mtl": 'newmtl skin\nmap_Kd "蜂 1.png"\n'}
    for name, text in texts.items():
        mesh.with_name(name).write_text(mark + text, encoding=encoding, newline=line_end)
    Image.new("RGB", (2, 2), "red").save(mesh.with_name("蜂 1.png"))
    for file in (mesh, unpacked_mesh(flock, mesh, tmp_path / "worker")):
        read_obj(file, file.read_bytes(), library := ImageLibrary(file))
        assert len(library.images) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("is_escaped", [False, True])
def test_a_worker_gets_the_files_that_gltf_names(flock, scene_file, tmp_path, encoding, is_escaped):
    mesh = scene_file("", "own/body.gltf")
    mesh.write_text(json.dumps({"buffers": [{"uri": "蜂.bin"}]}, ensure_ascii=is_escaped), encoding=encoding)
    scene_file("vertices", "own/蜂.bin")
    assert unpacked_mesh(flock, mesh, tmp_path / "worker").with_name("蜂.bin").is_file()


def test_a_file_elsewhere_that_is_no_part_of_a_mesh_is_not_sent(flock, scene_file, tmp_path):
    mesh = scene_file(MESH, "own/body.obj")
    scene_file("newmtl skin\nmap_Kd ../notes.txt\n", "own/body.mtl")
    scene_file("Private", "notes.txt")
    unpacked_mesh(flock, mesh, tmp_path / "worker")
    assert {file.name for file in (tmp_path / "worker").rglob("*.*")} == {"body.obj", "body.mtl"}


DIGESTS = """
import hashlib, sys
from fractions import Fraction
from beeball.export.frame_source import FrameSource
from beeball.export.video.packing import Packer
from beeball.render.settings import tiers
from beeball.scenes.loading.playlist import load_playlist

for name in sys.argv[1:]:
    frame = FrameSource(load_playlist(name), (16, 9), tiers()["draft"]).frame(Fraction(1, 10))
    print(name, hashlib.sha256(Packer().pack(frame)).hexdigest())
"""


def test_every_process_packs_a_frame_into_the_same_bytes():
    command = [sys.executable, "-c", DIGESTS, "bee-swarm", "bee-ball", "hornet-raid", "fish-hunt", "mixed-shell"]
    printed = {subprocess.check_output(command, env=environment(PYTHONHASHSEED=seed)) for seed in "123"}
    assert len(printed) == 1


def test_giving_a_later_shot_another_subject_leaves_the_earlier_frames_as_they_were(flock):
    def packed(animal, time):
        timeline = [{"at": 1, "camera": {"target": "birds", "animal": animal}}]
        source = FrameSource(load_playlist(flock, overrides={"timeline": timeline}), (16, 9), tiers()["draft"])
        return packing.Packer().pack(source.frame(time))

    assert packed(1, Fraction(1, 2)) == packed(2, Fraction(1, 2))
    assert packed(1, Fraction(3, 2)) != packed(2, Fraction(3, 2))
