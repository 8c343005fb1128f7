"""Each function gives what its command proves."""

import gc
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest

import mandelcert as mc

REPOSITORY = Path(__file__).parents[2]
VALLEY = "-0.75+0.1i @ 0.2"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return subprocess.run(words, check=False, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: mc.area(lower="1.48", upper=2), "area --lower 1.48 --upper 2"),
        (lambda: mc.component(-1.7549, period=3), "component -1.7549 --period 3"),
        (lambda: mc.point(0.3 + 0.8j, distance=True), "point 0.3+0.8i --distance"),
        (lambda: mc.picture((-0.5, 3), (24, 16), boundary=True), "mandelbrot --view -0.5@3 --size 24x16 --boundary"),
        (lambda: mc.picture(size=16, c=-1, level=7), "julia --c -1 --level 7 --size 16"),
        (lambda: mc.picture(size=9, newton="z^3-1", boundary=True), "julia --newton z^3-1 --size 9 --boundary"),
        (lambda: mc.point(0.5, map="1/z^2"), "point 0.5 --map 1/z^2"),
        (lambda: mc.escape_times("i @ 1e-100", (8, 6)), "escape-time --view i@1e-100 --size 8x6"),
        (lambda: mc.points(np.load("given.npy")), "point --list given.npy"),
        (lambda: mc.audit(np.load("counts.npy"), "0@3"), "audit counts.npy --view 0@3"),
    ],
)
def test_a_result_saves_the_bundle_that_its_command_writes(call, words):
    np.save("given.npy", [0.1 + 0.2j, 1, -1.9])
    np.save("counts.npy", [[1, 2], [0, 4]])
    result = call()
    result.save("ours")
    assert run("mandelcert", *words.split(), "-o", "theirs").returncode == 0
    for name in ["manifest.json", "made-by.json"]:
        assert Path("ours", name).read_bytes() == Path("theirs", name).read_bytes()
    verdict = json.loads(run("mandelcert-check", "ours", "--json").stdout)
    assert (verdict["verdict"], verdict["digest"]) == ("valid", result.digest)
    again = mc.check("ours")
    assert type(again) is type(result) and again.statement == result.statement == "\n".join(verdict["statement"])
    assert result.digest in repr(result)


def test_saving_loses_no_file():
    result = mc.point(1)
    result.save("a")
    result.save("a")
    Path("mine").mkdir()
    Path("mine/notes.txt").write_text("mine")
    for taken, other in [("a", mc.point(2)), ("mine", result)]:
        with pytest.raises(ValueError, match="holds"):
            other.save(taken)
        other.save(taken, force=True)
        assert mc.check(taken).digest == other.digest
    assert Path("mine/notes.txt").read_text() == "mine"


def test_points_keep_their_shape_and_agree_with_plain_orbits():
    random = np.random.default_rng(1)
    grid = np.asfortranarray(random.uniform(-2, 0.5, (20, 30)) + 1j * random.uniform(-1.2, 1.2, (20, 30)))
    result = mc.points(grid)
    assert result.membership.shape == result.period.shape == result.escape_time.shape == (20, 30)
    mpmath.mp.prec = 400
    for c, side, time in zip(grid.flat, result.membership.flat, result.escape_time.flat, strict=True):
        z, n = mpmath.mpc(0), 0
        while abs(z) <= 2 and n < (time or 200):
            z, n = z * z + c, n + 1
        assert (side, time) == ((-1, n) if abs(z) > 2 else (1, 0))
    assert ((result.period > 0) == (result.membership == mc.INSIDE)).all()
    assert result.to_pandas().columns.tolist() == ["re", "im", "membership", "period", "escape_time"]
    assert (result.to_pandas().re == grid.real.ravel()).all()


def test_numbers_are_exact():
    tiny = Fraction(1, 10**5000)
    assert mc.points([Fraction(-2), -2 - tiny, "-2 + 1e-30", -1.0, 1j]).membership.tolist() == [1, -1, 1, 1, 1]
    assert mc.points(-1).period == 2 and mc.points(np.arange(3, dtype=np.uint8)).escape_time.tolist() == [0, 3, 2]
    assert mc.points([0.5, 2], c=-1, level=7).membership.tolist() == [1, -1]
    assert mc.points([0.2501], iterations=10).membership.tolist() == [mc.UNKNOWN]
    bound = mc.area(lower=1.48)
    assert isinstance(bound.lower, Fraction) and bound.lower >= Fraction(148, 100) and bound.upper is None
    table = bound.to_pandas()
    assert table.period[:2].tolist() == [1, 2] and (table.area * table.copies).sum() == pytest.approx(bound.lower)
    lower, upper = mc.point("-2 - 1e-40", distance=True).distance
    assert lower <= Fraction(1, 10**40) <= upper <= 10 * lower


def test_a_component_has_its_digits():
    component = mc.component(-1.7549, digits=5000)
    (least, greatest), im = component.centre_bounds
    assert [x**3 + 2 * x**2 + x + 1 > 0 for x in (least, greatest)] == [False, True] and im == (0, 0)
    assert greatest - least <= Fraction(2, 10**5000) and component.centre == pytest.approx(-1.754877666)
    share = (mc.picture(component.view, 32).classes == mc.INSIDE).mean()
    assert component.period == 3 and 0.02 < share < 0.3


def test_an_audit_says_where_in_the_given_array_its_wrong_pixels_are():
    counts = mc.escape_times(VALLEY, (30, 20), iterations=500).counts.copy()
    assert counts.shape == (20, 30)
    row, column = np.argwhere(counts == counts[counts > 0].min())[0]
    counts[row, column] += 5
    audit = mc.audit(counts[::-1], VALLEY, iterations=500, downward=True)
    assert (audit.confirmed, audit.wrong, audit.glitch, audit.undecided) == (599, 1, 1, 0)
    assert audit.wrong_pixels.tolist() == audit.glitch_pixels.tolist() == [[19 - row, column]]
    assert audit.to_pandas().glitch.tolist() == [True]
    assert mc.audit(counts == 0, VALLEY, iterations=500).confirmed == 600
    assert mc.audit(np.ma.masked_greater(counts, 0), VALLEY, iterations=500).undecided == (counts > 0).sum()


def test_bad_input_raises_the_message_of_the_command():
    said = run("mandelcert", "mandelbrot", "--view", "nowhere", "-o", "b").stderr
    with pytest.raises(ValueError) as error:
        mc.picture("nowhere", 8)
    assert f"error: {error.value}" == said.strip()
    for call, words in [
        (lambda: mc.points([0, np.nan]), "the array: its point at index 1 is not finite"),
        (lambda: mc.points(["zero", "1"]), "index 0: cannot read"),
        (lambda: mc.points([]), "no point"),
        (lambda: mc.area(lower=1.6), "1.6"),
        (lambda: mc.component(0, period=0), "--period"),
        (lambda: mc.escape_times(iterations=0.5), "--iterations"),
        (lambda: mc.picture(c=0, poly="z^3"), "cannot be used with"),
        (lambda: mc.audit([1, 2], VALLEY), "its shape"),
        (lambda: mc.audit([[1]], VALLEY, round="sideways"), "down, up, nearest"),
        (lambda: mc.check("nowhere"), "no bundle"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(mc.Unproved, match="no component"):
        mc.component(1)


def test_a_changed_claim_is_not_accepted():
    mc.area(lower="1.48").save("b")
    manifest = Path("b/manifest.json")
    manifest.write_text(manifest.read_text().replace('"lower": "1.4', '"lower": "1.5'))
    with pytest.raises(ValueError, match="does not follow"):
        mc.check("b")
    assert mc.check(REPOSITORY / "certs/published/julia").claims["area_of"] == "K"


def test_long_work_lets_other_threads_run_shows_progress_and_stops_at_ctrl_c(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    shown = threading.Event()

    class Errors:
        def write(self, text):
            if text.startswith("\r") and text.strip():
                shown.set()

        def flush(self):
            pass

        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Errors())
    threading.Thread(target=lambda: shown.wait() and os.kill(os.getpid(), signal.SIGINT), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        mc.escape_times("0.25 @ 1e-9", 1000, iterations=10**6)
    assert shown.is_set() and mc.point(0).period == 1


def test_the_temporary_bundle_goes_with_its_result(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    result = mc.point(1)
    assert len(list(tmp_path.iterdir())) == 1
    del result
    gc.collect()
    assert not list(tmp_path.iterdir())


def test_basins_are_numbered_as_their_cycles():
    picture = mc.picture("0 @ 4", 5, newton="z^2-1", boundary=True)
    assert [round(float(cycle["point"]["re"][0])) for cycle in picture.cycles] == [1, -1]
    assert picture.basins.tolist() == [[2, 2, 0, 1, 1]] * 5
    assert picture.classes.tolist() == [[1, 1, 2, 1, 1]] * 5
    assert [text.get_text() for text in picture.plot().get_legend().get_texts()][:2] == ["basin 1", "basin 2"]

    points = mc.points([[3, -0.1 + 1j], [1j, 0.2]], newton="z^2-1")
    assert points.basins.tolist() == [[1, 2], [0, 1]]
    assert len(points.plot().collections) == 3
    assert mc.point(-5, map="(z^2+1)/(2z)").basin == 2

    theirs = np.array([[7, 7, 7, 4, 4]] * 4 + [[7, 7, 7, 4, 7]])
    audit = mc.audit(theirs, "0 @ 4", newton="z^2-1")
    assert (audit.confirmed, audit.wrong_pixels.tolist()) == (19, [[4, 4]])
    assert audit.plot().images
