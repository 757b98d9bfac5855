"""Methods that a --plugin file defines as classes."""

import json

import pytest

HEAD = """
import attrs, ciframe
from ciframe import Formula, Tabulated
from ciframe_plugins.wrappers.rounded import Rounded

class Abstract(Formula):
    name = "abstract"

class Nameless(Formula):
    def formula(self, x, n, alpha):
        return 0, self.top

@attrs.frozen
class Mine(Nameless):
    top: float = 0.75
    name = "mine"
"""
OTHER = "other = ciframe.procedure('other')(lambda x, n, alpha: (0, 1))\n"
TABLE = """
@attrs.frozen
class Whole(Tabulated):
    name: str = "whole"
    def table(self, n, alpha):
        return ciframe.Limits(n, alpha, [0] * (n + 1), [1] * (n + 1))
"""


@pytest.fixture
def load(cli, tmp_path):
    def names_and_warnings(code):
        (tmp_path / "mine.py").write_text(code)
        status, out, err = cli("plugins --plugin mine.py --format json")
        assert status == 0
        rows = [row for row in json.loads(out) if row["distribution"] != "ciframe"]
        return {name for row in rows for name in row["methods"].replace(",", " ").split()}, err

    return names_and_warnings


@pytest.mark.parametrize(
    ("more", "names", "top"),
    [
        ("", {"mine"}, 0.75),
        (OTHER + TABLE, {"mine", "other", "whole"}, 0.75),
        ("class Heir(Mine): name = 'heir'", {"mine", "heir"}, 0.75),
        (
            TABLE + "@attrs.frozen\nclass Heir(Whole):\n name: str = 'heir'\nheir = Heir()",
            {"mine", "whole", "heir"},
            0.75,
        ),
        ("@ciframe.hookimpl(optionalhook=True)\ndef ciframe_later(): pass", {"mine"}, 0.75),
        ("class _Private(Mine): name = 'private'", {"mine"}, 0.75),
        ("class Heir(Mine): pass\nheir = Heir(0.5)", {"mine"}, 0.5),
        ("mine = Mine(0.5)", {"mine"}, 0.5),
        ("ciframe.register(Mine(0.5))", {"mine"}, 0.5),
        ("@ciframe.hookimpl\ndef ciframe_procedures(): return [Mine(0.5)]", {"mine"}, 0.5),
    ],
)
def test_a_class_is_registered_unless_it_has_an_instance(load, cli, more, names, top):
    assert load(HEAD + more) == (names, "")
    assert json.loads(cli("interval 1 2 -m mine --format json").out)[0]["upper"] == top


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ("@attrs.frozen\nclass Odd(Nameless):\n top: float\n name = 'odd'", "argument: 'top'"),
        ("class Odd(Nameless): top = 1", "it has no name"),
        ("class Odd(Nameless): name = 'a:b'", "without any of"),
        ("class Odd(Nameless): name = 'Mine'", "'mine' is taken"),
        ("class Odd(Mine): pass", "'mine' is taken"),
        ("class Odd(Rounded): pass", "'rounded' is taken"),
        (
            "class Odd(Nameless): name = 'odd'\n"
            "@ciframe.hookimpl\ndef ciframe_procedures(): return [Mine()]",
            "no hook returns",
        ),
    ],
)
def test_the_user_is_told_why_a_class_is_not(load, more, reason):
    names, err = load(HEAD + more)
    assert (names, err.count("\n")) == ({"mine"}, 1)
    assert "the class Odd is not registered" in err
    assert reason in err


def test_the_reason_is_an_error_if_the_file_has_nothing_else(cli, tmp_path):
    (tmp_path / "mine.py").write_text(HEAD.replace(" = 0.75", ""))
    status, _, err = cli("methods --plugin mine.py")
    assert (status, err.count("\n")) == (2, 1)
    assert "Mine is not registered: it needs an instance" in err
