"""A new plugin package, ready to install and test."""

import keyword
import re
from importlib.resources import files
from pathlib import Path
from string import Template

from ciframe.model import InputError
from ciframe.registry import is_taken
from ciframe.registry.offers import canonical

_FILES = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "ciframe_$identifier.py": "plugin.py.in",
    "tests/test_$identifier.py": "test.py.in",
}
_TAKEN = {"all", "plugins", "ciframe", "np", "z-value"}  # By ciframe, or in the template.


def write_plugin(name: str, folder: Path) -> str:
    """Write the package into a folder that is new or empty, and return the method's name."""
    name = canonical(name)
    if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name):
        raise InputError(
            f"a name starts with a letter and has letters, digits and hyphens: {name!r}"
        )
    if name in _TAKEN or keyword.iskeyword(name) or is_taken(name):
        raise InputError(f"the name {name!r} is taken; choose another")
    values = {"name": name, "identifier": name.replace("-", "_")}
    try:
        if folder.exists() and any(folder.iterdir()):
            raise InputError(f"{folder} is not empty")
        for target, source in _FILES.items():
            template = (files("ciframe.testing") / "templates" / source).read_text(encoding="utf-8")
            path = folder / Template(target).substitute(values)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(Template(template).substitute(values), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot write {folder}: {error.strerror or error}") from None
    return name
