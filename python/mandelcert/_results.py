"""What a checked bundle proves, as Python's values."""

from __future__ import annotations

import io
import json
import weakref
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from importlib.util import find_spec
from os import PathLike
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _plotting
from ._numbers import Sides, fraction, power_of_ten, sides, written

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

INSIDE, OUTSIDE, UNKNOWN, BOUNDARY = 1, -1, 0, 2
# Where a picture tells basins apart, it exports each pixel of one as this number plus that of its cycle.
BASINS = 100
Colours = Mapping[str, Any] | None


class Result:
    """A bundle that has passed the checker."""

    def __init__(self, bundle: _native.Bundle) -> None:
        self._bundle = bundle
        self.claims: dict[str, Any] = json.loads(bundle.json())
        """The keys that `mandelcert-check --json` prints."""
        self.digest: str = self.claims["digest"]
        """The hash that names the bundle."""
        self.statement: str = "\n".join(self.claims["statement"])
        """What is proved, in plain words."""

    @property
    def lower(self) -> Fraction | None:
        """The lower bound on the area of the set that `claims["area_of"]` names, if there is one."""
        return self._bound("area", "lower")

    @property
    def upper(self) -> Fraction | None:
        """The upper bound on the same area."""
        return self._bound("area", "upper")

    @property
    def cycles(self) -> list[dict[str, Any]]:
        """The attracting and parabolic cycles that are proved. Basins are numbered from 1 in this order."""
        return list(self.claims.get("cycles", []))

    def save(self, directory: str | PathLike[str], *, force: bool = False) -> None:
        """Writes the bundle. A directory that holds anything else is refused, unless `force` is given."""
        self._bundle.save(directory, force)

    def _bound(self, claim: str, side: str) -> Fraction | None:
        text = self.claims.get(claim, {}).get(side)
        return None if text is None else fraction(text)

    def _keep(self, scratch: TemporaryDirectory[str]) -> None:
        weakref.finalize(self, scratch.cleanup)

    @cached_property
    def _exported(self) -> NDArray[Any]:
        array: NDArray[Any] = np.load(io.BytesIO(self._bundle.export()))
        array.flags.writeable = False
        return array

    def __repr__(self) -> str:
        lines = "".join(f"\n  {line}" for line in self.claims["statement"])
        return f"{type(self).__name__}, checked, with the digest {self.digest}{lines}"


class _Table(Result):
    def to_pandas(self) -> pandas.DataFrame:
        """The table that `mandelcert export` writes into a .npy. It needs pandas."""
        import pandas

        return pandas.DataFrame(self._exported, copy=True)


class _Shown(Result):
    def plot(self, ax: Axes | None = None, *, colours: Colours = None, legend: bool = True) -> Axes:
        """Draws it with matplotlib. `colours` may change the colour of each class, by its name in lower case."""
        return _plotting.plot(self._draw, self.claims, ax, colours or {}, legend)

    def _draw(self, canvas: _plotting.Canvas) -> None:
        raise NotImplementedError

    def _repr_png_(self) -> bytes | None:
        return _plotting.png(self.plot) if find_spec("matplotlib") else None


class Points(_Table, _Shown):
    """A list of points. Each array has the shape in which they were given."""

    shape: tuple[int, ...] = (-1,)

    @property
    def membership(self) -> NDArray[np.int8]:
        """1 inside, -1 outside, and 0 where neither is proved."""
        return self._exported["membership"].reshape(self.shape)

    @property
    def period(self) -> NDArray[np.int64]:
        """The exact period of the attracting cycle, or 0 where none is proved."""
        return self._exported["period"].reshape(self.shape)

    @property
    def escape_time(self) -> NDArray[np.int64]:
        """The first iteration past the escape radius, or 0 where none is proved."""
        return self._exported["escape_time"].reshape(self.shape)

    @property
    def basins(self) -> NDArray[np.int64]:
        """The number of the basin, or 0 where none is proved or there are no basins to tell apart."""
        has_basins = "basin" in (self._exported.dtype.names or ())
        return self._exported["basin"].reshape(self.shape) if has_basins else np.zeros_like(self.period)

    def _draw(self, canvas: _plotting.Canvas) -> None:
        canvas.points(self._exported["re"], self._exported["im"], self._exported["membership"], self.basins.ravel())


class Point(_Table):
    """One point or box."""

    @property
    def membership(self) -> int:
        """1 inside, -1 outside, and 2 for a box that meets the boundary."""
        return int(self._exported["membership"][0])

    @property
    def period(self) -> int | None:
        """The exact period of the attracting cycle, where that is proved."""
        return self.claims.get("period")

    @property
    def escape_time(self) -> int | None:
        """The first iteration past the escape radius, where that is proved."""
        return self.claims.get("escape_step")

    @property
    def basin(self) -> int | None:
        """The number of the basin that holds it, where that is proved."""
        return self.claims.get("basin")

    @property
    def distance(self) -> tuple[Fraction, Fraction] | None:
        """A lower and an upper bound on the distance from M, if they were asked for and the point is outside."""
        bounds = self.claims.get("distance")
        return None if bounds is None else (fraction(bounds["lower"]), fraction(bounds["upper"]))


class Component(_Table):
    """One hyperbolic component."""

    @property
    def period(self) -> int:
        """Its exact period."""
        return int(self.claims["component"]["period"])

    @property
    def area(self) -> Fraction:
        """A lower bound on its area, without that of its mirror image."""
        return fraction(self.claims["component"]["area"]["lower"])

    @property
    def centre_bounds(self) -> Sides:
        """The least and the greatest real part that its centre may have, and then those of the imaginary part."""
        return sides(self.claims["component"]["centre"])

    @property
    def centre(self) -> complex:
        """Its centre, rounded to doubles."""
        re, im = self.centre_bounds
        return complex(sum(re) / 2, sum(im) / 2)

    @property
    def view(self) -> str:
        """A view that shows it with its surroundings, for `picture` or `escape_times`."""
        (re, _), (im, _) = self.centre_bounds
        power = power_of_ten(self.area) // 2
        digits = max(1, round(3.5 * float(self.area / Fraction(100) ** power) ** 0.5))
        centre = tuple(round(part, 4 - power) for part in (re, im))
        return f"{written(centre)} @ {digits}e{power}"


class Area(_Table):
    """Bounds on an area. Its table lists the components of the lower bound, or else the bounds."""

    @property
    def sampled_lower(self) -> Fraction | None:
        """The sampled lower bound. It is not a theorem: it holds with high probability."""
        return self._bound("sampled_area", "lower")

    @property
    def sampled_upper(self) -> Fraction | None:
        """The sampled upper bound. It is not a theorem: it holds with high probability."""
        return self._bound("sampled_area", "upper")


class Picture(_Table, _Shown):
    """Pixels, each of which is proved as a whole."""

    @property
    def classes(self) -> NDArray[np.int32]:
        """For each row from the top and each column: 1 inside, -1 outside, 2 on the boundary, and 0 unknown."""
        return _classes(self._exported)

    @property
    def basins(self) -> NDArray[np.int32]:
        """The number of each pixel's basin, or 0 where none is proved or there are no basins to tell apart."""
        numbers: NDArray[np.int32] = np.maximum(self._exported - BASINS, 0, dtype=np.int32)
        return numbers

    def _draw(self, canvas: _plotting.Canvas) -> None:
        canvas.classes(self.classes, self.basins)


class EscapeTimes(_Table, _Shown):
    """The escape time of one point of each pixel."""

    @property
    def counts(self) -> NDArray[np.int32]:
        """For each row from the top and each column: the escape time, 0 where there is none, and -1 unknown."""
        return self._exported

    def _draw(self, canvas: _plotting.Canvas) -> None:
        canvas.counts(self.counts)


class Audit(_Shown):
    """Another program's pixels, counted against what is proved."""

    def __init__(self, bundle: _native.Bundle) -> None:
        super().__init__(bundle)
        totals = self.claims["audit"]
        self.confirmed: int = totals["confirmed"]
        self.wrong: int = totals["wrong"]
        self.undecided: int = totals["undecided"]
        self.glitch: int | None = totals.get("glitch")
        """How many of the wrong pixels are proved wrong at every point near their sample."""
        self.boundary: int | None = totals.get("boundary")
        self.notes: list[str] = bundle.notes
        """Hints and advice, which are not certified."""

    @cached_property
    def _in_the_bundle(self) -> list[list[list[int]]]:
        wrong = self._bundle.wrong_pixels()
        return [[pixel for pixel, _ in wrong], [pixel for pixel, is_glitch in wrong if is_glitch]]

    @property
    def wrong_pixels(self) -> NDArray[np.int64]:
        """The row and the column of each wrong pixel, as they index the audited array."""
        return _rows_first((self._bundle.spots or self._in_the_bundle)[0])

    @property
    def glitch_pixels(self) -> NDArray[np.int64]:
        """The same for the glitches."""
        return _rows_first((self._bundle.spots or self._in_the_bundle)[1])

    def to_pandas(self) -> pandas.DataFrame:
        """The wrong pixels. It needs pandas."""
        import pandas

        table = pandas.DataFrame(self.wrong_pixels, columns=["row", "column"])
        glitches = set(map(tuple, self.glitch_pixels.tolist()))
        return table.assign(glitch=[tuple(pixel) in glitches for pixel in self.wrong_pixels.tolist()])

    def _draw(self, canvas: _plotting.Canvas) -> None:
        proved = self._exported if "escape_times" in self.claims else _classes(self._exported)
        canvas.audit(proved, *map(_rows_first, self._in_the_bundle))

    def __repr__(self) -> str:
        return super().__repr__() + "".join(f"\nnot certified: {note}" for note in self.notes)


def _classes(exported: NDArray[np.int32]) -> NDArray[np.int32]:
    classes = np.where(exported > BASINS, np.int32(INSIDE), exported)
    classes.flags.writeable = False
    return classes


def _rows_first(pixels: list[list[int]]) -> NDArray[np.int64]:
    return np.array(pixels, dtype=np.int64).reshape(-1, 2)[:, ::-1]


def result_of(bundle: _native.Bundle) -> Result:
    """Its kind shows in its first key of these."""
    kinds = {
        "audit": Audit,
        "escape_times": EscapeTimes,
        "size": Picture,
        "view": Point,
        "points": Points,
        "component": Component,
    }
    keys = json.loads(bundle.json())
    kind: type[Result] = next((kind for key, kind in kinds.items() if key in keys), Area)
    return kind(bundle)
