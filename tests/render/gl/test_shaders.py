"""Mesa forgives what GLSL leaves undefined, and other drivers do not, so the sources are read for it."""

import re
from fractions import Fraction

import pytest

from beeball.core import paths
from beeball.playback.loop import Playback
from beeball.playback.snapshot import SnapshotSource
from beeball.render.gl import glsl
from beeball.render.renderer import Renderer
from beeball.render.settings import tiers
from beeball.scenes.loading.scene import load_scene

NUMBER = r"\s*(-?[\d.]+)\s*"


def undefined_calls(source):
    """Those whose arguments cannot be seen to be in range."""
    code = re.sub(r"//.*", "", source)
    for call in re.finditer(r"\bsmoothstep\(", code):
        edges = re.match(f"{NUMBER},{NUMBER},", code[call.end() :])
        if not edges or float(edges[1]) >= float(edges[2]):
            yield "smoothstep"
    yield from re.findall(r"\b(pow|inversesqrt)\((?!max\()", code)
    yield from re.findall(r"\b(asin|acos)\((?!clamp\()", code)
    yield from (
        "clamp" for low, high in re.findall(rf",{NUMBER},{NUMBER}\)#", _marked(code)) if float(low) > float(high)
    )


def _marked(code):
    """With a # after each call of clamp."""
    marked, open_calls = "", []
    for token in re.split(r"(\bclamp\(|[()])", code):
        if token.endswith("("):
            open_calls.append(token)
        marked += token + "#" * (token == ")" and open_calls.pop() == "clamp(")
    return marked


@pytest.mark.parametrize(
    "call", ["smoothstep(1.1, 0.7, x)", "smoothstep(0.0, y, x)", "pow(x, 2.0)", "acos(x)", "clamp(f(x), 1.0, 0.0)"]
)
def test_an_undefined_call_is_noticed(call):
    assert list(undefined_calls(f"float y = {call};")) == [call.partition("(")[0]]


def test_no_shader_relies_on_an_undefined_result():
    sources = {path: path.read_text(encoding="utf-8") for path in paths.SHADERS.rglob("*.*")}
    assert len(sources) > 20
    assert not [(name, call) for name, source in sources.items() for call in undefined_calls(source)]


@pytest.mark.parametrize("tier", ["draft", "standard"])
def test_a_gpu_gets_the_same_picture_without_the_steps_that_speed_up_llvmpipe(gl, flock, tier):
    scene = load_scene(flock, overrides={"view.place": "sea", "solids.rock.size": 2, "groups.birds.size": 2}).scene
    moment = SnapshotSource(Playback(scene)).at(Fraction(0))
    with gl.gpu.ctx:
        plain = Renderer(gl.gpu.ctx)
        plain.gpu.is_llvmpipe = False
        first, second = (one.draw([moment], (160, 90), tiers()[tier]).read() for one in (gl, plain))
    assert max(abs(a - b) for a, b in zip(first, second, strict=True)) <= 1


def test_the_driver_finds_each_member_of_a_uniform_block_where_it_was_packed(gl, tmp_path):
    (shader := tmp_path / "block.vert").write_text("""
        layout(std140) uniform Block {
            float a;
            vec3 b;  // padding comes before it
            float c;
            float d;
            vec2 e;
            mat4 f;
        };
        out vec4 first, second;
        void main() { first = vec4(a, b); second = vec4(c, d, e.y, f[3].x); }
    """)
    matrix = [[0] * 4] * 3 + [[8, 0, 0, 0]]
    block = glsl.pack_block(str(shader), f=matrix, e=(0, 7), d=6, c=5, b=(2, 3, 4), a=1)
    with gl.gpu.ctx as ctx:
        program = ctx.program(glsl.source(str(shader)), varyings=["first", "second"])
        uniforms, result = ctx.buffer(block), ctx.buffer(reserve=32)
        uniforms.bind_to_uniform_block(0)
        ctx.simple_framebuffer((1, 1)).use()
        ctx.vertex_array(program, []).transform(result, ctx.POINTS, vertices=1)
        assert memoryview(result.read()).cast("f").tolist() == [1, 2, 3, 4, 5, 6, 7, 8]
