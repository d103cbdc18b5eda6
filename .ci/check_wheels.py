"""Checks that `uv run` needs no compiler on any supported system: `python .ci/check_wheels.py`, with uv on the path.

Asking for wheels alone would prove nothing, for uv would then fall back on older releases, as `uv run` never does.
So the versions are locked first, as they are for a user, and a wheel of exactly each one is asked for.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
SYSTEMS = {
    "Windows, x64": ("x86_64-pc-windows-msvc", PYTHONS),
    "Linux, x64": ("x86_64-manylinux_2_28", PYTHONS),
    "macOS, Apple Silicon": ("aarch64-apple-darwin", PYTHONS),
    "macOS, Intel": ("x86_64-apple-darwin", PYTHONS[:3]),
}
OLDEST_MACOS = "14.0"


def main() -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(ROOT / "pyproject.toml", folder)
        export = ["uv", "export", "-q", "--all-extras", "--no-hashes", "--no-emit-project", "-o", "locked.txt"]
        subprocess.run([*export, "--python", sys.executable], cwd=folder, check=True)
        for system, (platform, pythons) in SYSTEMS.items():
            for python in pythons:
                command = ["uv", "pip", "compile", "-q", "locked.txt", "--no-deps", "--only-binary", ":all:"]
                result = subprocess.run(
                    [*command, "--python", sys.executable, "--python-platform", platform, "--python-version", python],
                    cwd=folder,
                    env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS},
                    capture_output=True,
                    text=True,
                )
                print(f"{system}, Python {python}: {result.stderr if result.returncode else 'all wheels'}")
                failures += bool(result.returncode)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
