import io
from itertools import combinations

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

import ciframe
from ciframe import plot

TWO = ["wald", "lco"]
SEVERAL = {
    "coverage": (TWO, 10),
    "coverage_by_n": (TWO, 0.2, range(5, 9)),
    "expected_length": (TWO, 10),
    "miss_by_side": (TWO, 10),
    "metric_by_n": (TWO, "deficit", range(5, 9)),
    "intervals": (TWO, 10),
    "acceptance_curves": (TWO, 5),
}


def named(ax):
    handles, names = ax.get_legend_handles_labels()
    return dict(zip(names, handles, strict=True))


def points(artist):
    return np.array(artist.get_xydata() if hasattr(artist, "get_xydata") else artist.get_segments())


@pytest.mark.parametrize("name", SEVERAL)
def test_each_panel_holds_one_method_as_it_is_drawn_alone(name):
    draw, (methods, *case) = getattr(plot, name), SEVERAL[name]
    first = draw(methods, *case, panels=True, styles=["red", "3"], size=(9, 3))
    panels = first.figure.axes
    assert [ax.get_title("left") for ax in panels] == methods
    assert (panels[0], first.figure.get_size_inches().tolist()) == (first, [9, 3])
    assert panels[1].get_ylim() == first.get_ylim()
    for ax, method in zip(panels, methods, strict=True):
        assert list(named(ax)) == [method]
        alone = named(draw(method, *case))[method]
        np.testing.assert_array_equal(points(named(ax)[method]), points(alone))
    assert np.ravel(named(panels[1])["lco"].get_linewidth()).tolist() == [3]


@pytest.mark.parametrize(
    ("size", "grid"), [(None, (2, 2)), ((16, 2.5), (1, 4)), ((3.3, 8), (4, 1))]
)
def test_panels_fit_the_figure(size, grid):
    ax = plot.expected_length([*TWO, "wilson", "mid-p"], 3, panels=True, size=size)
    assert ax.get_gridspec().get_geometry() == grid


def test_seven_lines_differ_with_no_colour_at_all():
    table = ciframe.limits("wilson", 5)
    ax = plot.expected_length(dict.fromkeys("abcdefg", table), styles="black")
    inks = []
    for line in ax.lines:
        figure = Figure((2, 0.2))
        (copy,) = figure.add_axes((0, 0, 1, 1), frameon=False).plot([0, 1], [0, 0])
        transform, clip = copy.get_transform(), copy.get_clip_box()
        copy.update_from(line)
        copy.set(transform=transform, clip_box=clip)
        figure.savefig(image := io.BytesIO(), format="png")
        inks.append(imread(io.BytesIO(image.getvalue()))[7:13, :, 0].min(axis=0) < 0.5)
    assert min(np.mean(a != b) for a, b in combinations(inks, 2)) > 0.1


def test_bars_are_solid_and_differ_in_shade():
    bars = plot.intervals([*TWO, "sterne"], 5).collections
    assert [each.get_linestyle()[0][1] for each in bars] == [None] * 3
    greys = [each.get_color()[0, :3] @ [0.299, 0.587, 0.114] for each in bars]
    assert np.diff(sorted(greys)).min() > 0.25


def test_a_style_stays_with_its_method_when_another_is_out_of_range():
    with pytest.warns(ciframe.CiframeWarning, match="outside the range"):
        ax = plot.expected_length(["lco", "wald"], 5, 1e-20, styles=["red", "k:"])
    (line,) = ax.lines
    assert (to_rgb(line.get_color()), line.is_dashed()) == ((0, 0, 0), True)


def test_a_name_is_text_in_a_panel():
    table = ciframe.limits("wald", 3)
    figure = plot.coverage({"$\\no{": table, "_$a$ $\\b$": table}, panels=True).figure
    figure.savefig(io.BytesIO(), format="png")
    assert figure.axes[1].get_title("left").endswith("_\\$a\\$ \\$\\b\\$")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"styles": ["red"] * 3}, "3 styles for 2 methods"),
        ({"styles": "wavy"}, "'wavy' is no part of a style"),
        ({"styles": "red blue"}, "gives the color twice"),
        ({"styles": "0"}, "no part of a style"),
        ({"styles": {"wald": "red"}}, "must be text"),
        ({"size": 5}, "a width and a height"),
        ({"size": (800, 600)}, "in inches"),
        ({"size": (4, float("nan"))}, "in inches"),
        ({"panels": "yes"}, "True or False"),
        ({"panels": True, "ax": Figure().subplots()}, "leave out ax"),
        ({"size": (4, 3), "ax": Figure().subplots()}, "leave out ax"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ciframe.InputError, match=cause):
        plot.coverage(TWO, 3, **options)


def test_the_command(cli, tmp_path):
    command = "plot -n 5 -m wald -m lco --panels --style #123456,dotted --style 2 --size 5x3.5"
    assert cli(f"{command} -o a.svg") == (0, "", "")
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    for part in ('width="360pt" height="252pt"', 'id="axes_2"', "#123456", "stroke-width: 2"):
        assert part in svg
    assert "as 6x4" in cli("plot -n 5 --size 6 -o a.png").err
    assert "no meaning" in cli("plot -n 5 --kind length-vs-deficit --panels -o a.png").err
