import pytest

from beeball.core.processes import start_module
from beeball.window.platform import precompile


def test_the_other_levels_are_compiled_ahead_once(monkeypatch):
    precompile.marker_file().unlink(missing_ok=True)
    assert start_module(precompile.__name__).wait() == 0
    monkeypatch.setattr(precompile, "start_module", lambda *arguments, **variables: pytest.fail("compiled again"))
    with precompile.compiling_ahead():
        assert precompile.marker_file().exists()
