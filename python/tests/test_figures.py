"""Figures show what is proved, at the right places, and the manual's page runs."""

import io
from pathlib import Path

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

import mandelcert as mc


def drawn(result, **options):
    return result.plot(Figure().subplots(), **options)


def colour_at(ax, x, y):
    out = io.BytesIO()
    ax.figure.savefig(out, format="rgba")
    width, height = ax.figure.canvas.get_width_height()
    column, row = ax.transData.transform((x, y)).astype(int)
    return tuple(np.frombuffer(out.getvalue(), np.uint8).reshape(height, width, 4)[height - 1 - row, column, :3] / 255)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_picture_has_its_places_its_legend_and_the_chosen_colours():
    picture = mc.picture("-0.5+0.5i @ 3", (60, 40), boundary=True)
    ax = drawn(picture, colours={"inside": "blue", "outside": "yellow"})
    assert (ax.get_xlim(), ax.get_ylim(), ax.get_xlabel()) == ((-2, 1), (-0.5, 1.5), "Re $c$")
    assert [colour_at(ax, -0.1, 0), colour_at(ax, -1, 1)] == [to_rgb("blue"), to_rgb("yellow")]
    assert legend(ax)[:3] == ["proved inside", "proved outside", "meets the boundary"]
    assert "unknown" in legend(drawn(mc.picture("-0.5 @ 3", 20)))
    for colours, why in [({"unknown": "white"}, "told apart"), ({"in": "red"}, "not a class")]:
        with pytest.raises(ValueError, match=why):
            drawn(picture, colours=colours)
    for kind, start in [("pdf", b"%PDF"), ("svg", b"<?xml")]:
        out = io.BytesIO()
        ax.figure.savefig(out, format=kind)
        assert out.getvalue().startswith(start)


def test_a_rotated_view_is_drawn_where_it_lies():
    ax = drawn(mc.escape_times("-0.5+0.3i @ 3", (60, 40), rotate=60, iterations=50))
    assert colour_at(ax, -1, 0) == colour_at(ax, 0, 0.4) == (0, 0, 0) != colour_at(ax, -1, 0.6)


def test_a_deep_view_counts_from_its_centre():
    ax = drawn(mc.escape_times("i @ 2e-400", (16, 8), iterations=5000))
    assert (ax.get_xlim(), ax.get_ylabel()) == ((-1, 1), "(Im $c$ − 1) / $10^{-400}$")


def test_each_result_with_something_to_see_shows_itself():
    audit = mc.audit([[1, 9], [0, 0]], "0.5 @ 4")
    assert "glitch: wrong nearby too" in legend(drawn(audit))
    for result in [audit, mc.points([0, 1, 1j]), mc.escape_times("9 @ 1", 2), mc.picture(size=8, c=0, level=6)]:
        assert result._repr_png_().startswith(b"\x89PNG")


def test_the_page_of_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    page, names = (Path(__file__).parents[2] / "docs/python.md").read_text(), {}
    for block in page.split("```python\n")[1:]:
        exec(block.split("```")[0], names)  # noqa: S102
    assert Path("bulbs.pdf").read_bytes().startswith(b"%PDF")
    assert [bulb.period for bulb in names["bulbs"]] == list(names["periods"])
    assert mc.check("bulbs-picture").digest == names["picture"].digest
