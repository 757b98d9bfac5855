"""The kit on an exact method for two samples, against release 0.2.0. It takes some minutes."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import report, show

RELEASE = "803c7e1"
COMMAND = ("two-sample", "check", "cornfield", "--contrast", "odds-ratio")


def install_release(folder):
    source, target = folder / "source", folder / "installed"
    source.mkdir()
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=Path(__file__).parents[2])
    subprocess.run(["tar", "-x"], input=archive, cwd=source, check=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--target", target, source], check=True)
    return target


def cpu_seconds(folder, **variables):
    """Those of the command and its children. It runs outside the checkout."""
    words, before = [sys.executable, "-m", "ciframe", *COMMAND], os.times()
    subprocess.run(words, cwd=folder, env=os.environ | variables, capture_output=True, check=True)
    after = os.times()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system
    )


def run():
    with tempfile.TemporaryDirectory() as folder:
        released = cpu_seconds(folder, PYTHONPATH=str(install_release(Path(folder))))
        mine = cpu_seconds(folder)
    measured = f"{mine / released:.2g} of the release's {show(released)}"
    report("`two-sample check cornfield`, CPU time", measured, 0.25, mine <= released / 4)
