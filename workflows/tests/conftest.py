import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

WORKFLOWS = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(WORKFLOWS / "bin"))


def pytest_addoption(parser):
    parser.addoption("--slurm", action="store_true", help="use the Slurm profiles, as scripts/test-slurm does")


@pytest.fixture(scope="session")
def built_gmap(tmp_path_factory):
    path = tmp_path_factory.mktemp("build") / "gmap"
    subprocess.run(["go", "build", "-o", path, "./cmd/gmap"], cwd=WORKFLOWS.parent, check=True)
    return path


@pytest.fixture
def gmap_calls(built_gmap, tmp_path_factory, monkeypatch):
    """Puts gmap on PATH, and returns a function that lists the Slurm job and the command of each call so far."""
    folder = tmp_path_factory.mktemp("bin")
    log, wrapper = folder / "calls", folder / "gmap"
    log.touch()
    wrapper.write_text(
        f'#!/bin/sh\necho "$SLURM_JOB_ID,$1" >>{shlex.quote(str(log))}\nexec {shlex.quote(str(built_gmap))} "$@"\n'
    )
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    return lambda: [line.split(",") for line in log.read_text().splitlines() if not line.endswith("--version")]
