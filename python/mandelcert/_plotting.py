"""Figures. matplotlib is imported only when one is drawn."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import fraction, power_of_ten, sides

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.image import AxesImage

# They stay apart in gray, and for readers who confuse red with green. "escaped" is a colour map.
COLOURS = {
    "inside": "#14285a",
    "outside": "#ffffff",
    "boundary": "#e2163c",
    "unknown": "#a8a8a8",
    "escaped": "viridis",
    "survived": "#000000",
    "wrong": "#f5a000",
    "glitch": "#e2163c",
}
HUES = ["0072b2", "e69f00", "009e73", "cc79a7", "56b4e9", "d55e00", "dcd042", "783cc8"]
CLASSES = {1: "inside", -1: "outside", 2: "boundary", 0: "unknown"}
LABELS = {"inside": "proved inside", "outside": "proved outside", "boundary": "meets the boundary"}
# A view that is narrower than 10 to this power has axes that count from its centre.
DEEP = -4


def plot(
    draw: Callable[[Canvas], None], claims: dict[str, Any], ax: Axes | None, colours: Mapping[str, Any], legend: bool
) -> Axes:
    known = COLOURS | _of_basins(claims)
    if strays := set(colours) - set(known):
        raise ValueError(f"{strays.pop()!r} is not a class: the classes are {', '.join(known)}")
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    canvas = Canvas(ax, claims, colours)
    draw(canvas)
    ax.set_aspect("equal")
    if legend and canvas.handles:
        place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1.0), "ncols": 2}
        ax.legend(handles=canvas.handles, frameon=False, fontsize="small", **place)
    return ax


def _of_basins(claims: dict[str, Any]) -> dict[str, str]:
    """Past the first few, the hues are darkened a little more each time round."""

    def colour(k: int) -> str:
        turns, hue = divmod(k, len(HUES))
        return "#" + bytes(round(channel * 0.94**turns) for channel in bytes.fromhex(HUES[hue])).hex()

    return {f"basin {k + 1}": colour(k) for k in range(max(claims.get("sinks", 0), len(claims.get("cycles", []))))}


def png(plot: Callable[[Axes], Axes]) -> bytes:
    """For a notebook. It leaves pyplot's figures alone."""
    from matplotlib.figure import Figure

    figure, out = Figure(layout="constrained"), io.BytesIO()
    plot(figure.subplots())
    figure.savefig(out, format="png", dpi=110, bbox_inches="tight")
    return out.getvalue()


def _short(value: Fraction) -> str:
    """To a dozen digits, with a mark where there are more."""
    digits = f"{Decimal(value.numerator) / Decimal(value.denominator):.12g}"
    return digits if fraction(digits) == value else f"{digits}…"


class Canvas:
    """One pair of axes, with the entries of its legend."""

    def __init__(self, ax: Axes, claims: dict[str, Any], colours: Mapping[str, Any]) -> None:
        self.ax, self.claims, self.chosen = ax, claims, colours
        self.colours = {**COLOURS, **_of_basins(claims), **colours}
        self.handles: list[Artist] = []
        is_parameter = claims["subject"] == "mandelbrot" or "c" not in claims.get("family", {"c": None})
        self.letter = "c" if is_parameter else "z"
        ax.set(xlabel=f"Re ${self.letter}$", ylabel=f"Im ${self.letter}$")

    def _rgba(self, name: str) -> tuple[float, float, float, float]:
        from matplotlib.colors import to_rgba

        return to_rgba(self.colours[name])

    def _keep_apart(self, names: list[str]) -> None:
        seen: dict[tuple[float, ...], str] = {}
        for name in names:
            if (other := seen.setdefault(self._rgba(name), name)) != name:
                raise ValueError(f"{other} and {name} would have the same colour, and must be told apart")

    def _entry(self, name: str, label: str | None = None) -> None:
        from matplotlib.patches import Patch

        label = label or LABELS.get(name, name)
        self.handles.append(Patch(facecolor=self._rgba(name), edgecolor="black", linewidth=0.5, label=label))

    def _paint(self, masks: dict[str, NDArray[np.bool_]], labels: Mapping[str, str]) -> None:
        """Later classes cover earlier ones, and pixels of none stay clear."""
        self._keep_apart(list(masks))
        image = np.zeros((*next(iter(masks.values())).shape, 4), dtype=np.uint8)
        for name, mask in masks.items():
            image[mask] = np.round(255 * np.array(self._rgba(name)))
            if mask.any():
                self._entry(name, labels.get(name))
        self._image(image)

    def _image(self, pixels: NDArray[Any], **style: Any) -> AxesImage:
        """Puts the pixels at their places. No colours are blended, and a PDF or an SVG keeps every pixel."""
        from matplotlib.transforms import Affine2D

        (left, right), (bottom, top) = sides(self.claims["view"])
        (columns, rows), centre = self.claims["size"], [(left + right) / 2, (bottom + top) / 2]
        power = power_of_ten(max(right - left, top - bottom))
        origin, unit = [Fraction(0)] * 2, Fraction(1)
        if power < DEEP or power > 300:
            origin, unit = centre, Fraction(10) ** power
            for axis, part, at in zip((self.ax.xaxis, self.ax.yaxis), ("Re", "Im"), centre, strict=True):
                moved = f" {'+' if at < 0 else '−'} {_short(abs(at))}" if at else ""
                axis.set_label_text(f"({part} ${self.letter}${moved}) / $10^{{{power}}}$")
        (x0, x1), (y0, y1) = (
            [float((end - at) / unit) for end in ends]
            for ends, at in zip(([left, right], [bottom, top]), origin, strict=True)
        )
        if "lattice" not in self.claims:
            return self.ax.imshow(pixels, extent=(x0, x1, y0, y1), origin="upper", interpolation="none", **style)
        ways = [float(fraction(part) / unit) for way in ("across", "down") for part in self.claims["lattice"][way]]
        extent = (-columns / 2, columns / 2, rows / 2, -rows / 2)
        image = self.ax.imshow(pixels, extent=extent, origin="upper", interpolation="none", **style)
        turn = Affine2D.from_values(ways[0], ways[1], ways[2], ways[3], (x0 + x1) / 2, (y0 + y1) / 2)
        image.set_transform(turn + self.ax.transData)
        self.ax.set(xlim=(x0, x1), ylim=(y0, y1))
        return image

    def _masks(self, classes: NDArray[Any], basins: NDArray[Any]) -> dict[str, NDArray[np.bool_]]:
        masks = {name: (classes == value) & (basins == 0) for value, name in CLASSES.items()}
        return {f"basin {k}": basins == k for k in np.unique(basins[basins > 0])} | masks

    def classes(self, classes: NDArray[Any], basins: NDArray[Any]) -> None:
        self._paint(self._masks(classes, basins), {})

    def counts(self, counts: NDArray[Any]) -> None:
        from matplotlib.colors import FuncNorm
        from matplotlib.ticker import FixedLocator

        times, many = np.unique(counts[counts > 0], return_counts=True)
        if len(times):
            # Each colour covers as many pixels, however close together the escape times are.
            shares = np.cumsum(many) - many / 2
            times, shares = np.r_[times[0] - 0.5, times, times[-1] + 0.5], np.r_[0, shares, many.sum()]
            ways = (lambda x: np.interp(x, times, shares), lambda y: np.interp(y, shares, times))
            norm = FuncNorm(ways, times[0], times[-1])
            image = self._image(np.ma.masked_less(counts, 1), cmap=self.colours["escaped"], norm=norm)
            ticks = np.unique(np.round(ways[1](np.linspace(0.02, 0.98, 6) * many.sum())))
            bar = self.ax.inset_axes((1.03, 0.0, 0.04, 1.0))
            self.ax.figure.colorbar(image, cax=bar, ticks=FixedLocator(list(ticks)), label="proved escape time")
        # A gray would hide among the shades of many colour maps.
        self.colours["unknown"] = self.chosen.get("unknown", "#ff00ff")
        labels = {"survived": f"no escape by iteration {self.claims['iterations']}"}
        self._paint({"survived": counts == 0, "unknown": counts < 0}, labels)

    def points(self, re: NDArray[Any], im: NDArray[Any], classes: NDArray[Any], basins: NDArray[Any]) -> None:
        # White would not show on paper.
        self.colours["outside"] = self.chosen.get("outside", "#f0c987")
        masks = self._masks(classes, basins)
        names = ["outside", *(name for name in masks if name.startswith("basin")), "inside", "unknown"]
        self._keep_apart(names)
        size = float(np.clip(2e4 / len(re), 0.3, 16))
        for name in names:
            if (chosen := masks[name]).any():
                # The few unknown points must not be lost among the others.
                marked: dict[str, Any] = {"s": 16, "lw": 0.5, "edgecolors": "black"}
                style = marked if name == "unknown" else {"s": size, "lw": 0}
                self.ax.scatter(re[chosen], im[chosen], color=self._rgba(name), rasterized=len(re) > 2e4, **style)
                self._entry(name)

    def audit(self, proved: NDArray[Any], wrong: NDArray[Any], glitches: NDArray[Any]) -> None:
        if "escape_times" in self.claims:
            masks = {"outside": proved > 0, "inside": proved == 0, "unknown": proved < 0}
            labels = {"outside": "escapes", "inside": f"no escape by iteration {self.claims['iterations']}"}
            marks = {"wrong": wrong, "glitch": glitches}
        else:
            masks, labels, marks = {name: proved == value for value, name in CLASSES.items()}, {}, {"wrong": wrong}
        for name, pixels in marks.items():
            masks[name] = np.zeros(proved.shape, dtype=bool)
            masks[name][tuple(pixels.T)] = True
        self._paint(masks, {**labels, "wrong": "proved wrong", "glitch": "glitch: wrong nearby too"})
