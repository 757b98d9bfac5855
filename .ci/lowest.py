"""Print each lower bound in pyproject.toml as a pin, for pip's -r or -c.

The `dev` extra is left out, since no test needs its tools.
"""

import re
import sys
import tomllib
from pathlib import Path


def pins(project):
    extras = project["optional-dependencies"]
    lists = [project["dependencies"], *(extras[name] for name in extras if name != "dev")]
    for requirement in (each for listed in lists for each in listed):
        wanted, semicolon, marker = requirement.partition(";")
        name = re.match(r"[\w.-]+", wanted)[0]
        if name == project["name"]:
            continue
        if not (bound := re.search(r"[>~=]=\s*([^\s,]+)", wanted)):
            sys.exit(f"pyproject.toml gives no lowest version in {requirement!r}")
        yield f"{name}=={bound[1]}{semicolon}{marker}"


if __name__ == "__main__":
    text = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    print(*pins(tomllib.loads(text)["project"]), sep="\n")
