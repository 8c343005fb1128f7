"""The functions of the package. Each hands its settings to the library as text."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._numbers import Number, Place, written
from ._progress import Progress
from ._results import Area, Audit, Component, EscapeTimes, Picture, Point, Points, Result, result_of

File = str | PathLike[str]
View = File | tuple[Place, Number]
Size = int | str | tuple[int, int]
R = TypeVar("R", bound=Result)


def _run(command: str, settings: Mapping[str, object], directory: File, progress: bool) -> _native.Bundle:
    texts = {name: written(value) for name, value in settings.items() if value is not None and value is not False}
    report = Progress(progress)
    try:
        return _native.run(command, texts, directory, report)
    finally:
        report.show("")


def _prove(kind: type[R], command: str, progress: bool, given: np.ndarray | None = None, **settings: object) -> R:
    """The bundle lives in a temporary directory for as long as its result does. An array goes there as a file."""
    scratch = TemporaryDirectory(prefix="mandelcert-", ignore_cleanup_errors=True)
    file = Path(scratch.name, "given")
    for name, between in [("view", " @ "), ("size", "x")]:
        if isinstance(pair := settings.get(name), (tuple, list)):
            settings[name] = between.join(map(written, pair))
    try:
        if given is not None:
            settings["file"] = file
            with file.open("wb") as out:
                if given.dtype.kind in "OU" or given.dtype.char in "gG" and command == "points":
                    # The header keeps a first point that cannot be read from being taken for one.
                    lines = ["c", *(f'"{written(item, exactly=True)}"' for item in given.flat)]
                    out.write("\n".join(lines).encode())
                else:
                    np.save(out, given)
        result = kind(_run(command, settings, Path(scratch.name, "bundle"), progress))
    except BaseException as error:
        scratch.cleanup()
        if isinstance(error, ValueError):
            raise ValueError(_about_the_array(str(error), file)) from None  # noqa: TRY004
        raise
    file.unlink(missing_ok=True)
    result._keep(scratch)
    return result


def _about_the_array(message: str, file: Path) -> str:
    """The user has not seen the file, whose second line has the index 0."""
    message = message.replace(f"{file}: line ", "line ", 1).replace(str(file), "the array")
    line, _, rest = message.removeprefix("line ").partition(":")
    return f"index {int(line) - 2}:{rest}" if message.startswith("line ") and line.isdigit() else message


def points(
    points: ArrayLike,
    *,
    c: Place | None = None,
    poly: str | None = None,
    map: str | None = None,
    newton: str | None = None,
    iterations: Number | None = None,
    level: int | None = None,
    progress: bool = True,
) -> Points:
    """Proves which points are in the Mandelbrot set, or in the filled Julia set of `c` or `poly`.

    For the rational map of `map` or `newton`, it proves in which basins they lie.
    The array may have any shape. A float stands for its exact binary value. Strings and Fractions are exact too.
    """
    array = np.asarray(points)
    if array.dtype.kind == "U" and not isinstance(points, np.ndarray):
        # NumPy would have turned the floats among the strings into decimals.
        array = np.asarray(points, dtype=object)
    elif array.dtype.kind in "iub":
        array = array.astype(object if array.size and np.abs(array.astype(float)).max() >= 2**53 else complex)
    elif array.dtype.char in "efdF":
        array = array.astype(complex)
    settings = {"c": c, "poly": poly, "map": map, "newton": newton, "iterations": iterations, "level": level}
    result = _prove(Points, "points", progress, array.ravel(), **settings)
    result.shape = array.shape
    return result


def point(
    place: Place,
    *,
    distance: bool = False,
    c: Place | None = None,
    poly: str | None = None,
    map: str | None = None,
    newton: str | None = None,
    iterations: Number | None = None,
    level: int | None = None,
    progress: bool = True,
) -> Point:
    """Proves one point or box, and with `distance` bounds its distance from the Mandelbrot set."""
    settings = {"distance": distance, "c": c, "poly": poly, "iterations": iterations, "level": level}
    return _prove(Point, "point", progress, None, place=place, map=map, newton=newton, **settings)


def component(
    place: Place, period: int | None = None, *, digits: int | None = None, progress: bool = True
) -> Component:
    """Proves the hyperbolic component that holds a point, or the nearest one of a period."""
    return _prove(Component, "component", progress, place=place, period=period, digits=digits)


def escape_times(
    view: View | None = None,
    size: Size = 512,
    *,
    iterations: Number | None = None,
    escape_radius: Number | None = None,
    c: Place | None = None,
    poly: str | None = None,
    formula: str | None = None,
    rotate: Number | None = None,
    progress: bool = True,
) -> EscapeTimes:
    """Proves the escape time of the centre of each pixel, at any depth. The size is (columns, rows)."""
    orbits = {"iterations": iterations, "escape_radius": escape_radius, "c": c, "poly": poly, "formula": formula}
    return _prove(EscapeTimes, "escape-time", progress, None, view=view, size=size, rotate=rotate, **orbits)


def picture(
    view: View | None = None,
    size: Size = 512,
    *,
    boundary: bool = False,
    c: Place | None = None,
    poly: str | None = None,
    map: str | None = None,
    newton: str | None = None,
    level: int | None = None,
    iterations: Number | None = None,
    splits: int | None = None,
    progress: bool = True,
) -> Picture:
    """Proves whole pixels of the Mandelbrot set, of the filled Julia set of `c` or `poly`, or of basins.

    `map` is a rational map in z, and `newton` a polynomial for Newton's method.
    """
    search = {"boundary": boundary, "level": level, "iterations": iterations, "splits": splits}
    subject = {"c": c, "poly": poly, "map": map, "newton": newton}
    return _prove(Picture, "picture", progress, None, view=view, size=size, **subject, **search)


def audit(
    counts: ArrayLike | File,
    view: View | None = None,
    *,
    iterations: Number | None = None,
    escape_radius: Number | None = None,
    c: Place | None = None,
    poly: str | None = None,
    map: str | None = None,
    newton: str | None = None,
    formula: str | None = None,
    rotate: Number | None = None,
    offset: Number | None = None,
    interior: float | None = None,
    round: Literal["down", "up", "nearest"] | None = None,
    sample: Literal["centre", "corner", "ends", "kalles", "rust-fractal"] | None = None,
    tolerance: Number | None = None,
    mask: bool = False,
    downward: bool = False,
    leftward: bool = False,
    transposed: bool = False,
    shaded: bool = False,
    white_inside: bool = False,
    boundary: bool = False,
    progress: bool = True,
) -> Audit:
    """Counts the wrong pixels of an array of iteration counts or of basins, or of another program's file."""
    orbits = {"iterations": iterations, "escape_radius": escape_radius, "c": c, "poly": poly, "formula": formula}
    values = {"offset": offset, "interior": interior, "round": round, "mask": mask, "tolerance": tolerance}
    axes = {"rotate": rotate, "sample": sample, "downward": downward, "leftward": leftward, "transposed": transposed}
    colours = {"shaded": shaded, "white_inside": white_inside, "boundary": boundary}
    settings = {"view": view, "map": map, "newton": newton, **orbits, **values, **axes, **colours}
    if isinstance(counts, (str, PathLike)):
        return _prove(Audit, "audit", progress, None, file=counts, **settings)
    # A masked value claims nothing.
    array = np.ma.filled(np.ma.asarray(counts, float), np.nan) if np.ma.is_masked(counts) else np.asarray(counts)
    return _prove(Audit, "audit", progress, array.astype(float) if array.dtype.kind in "OU" else array, **settings)


def area(
    lower: Number | None = None,
    upper: Number | None = None,
    *,
    sampled_lower: Number | None = None,
    sampled_upper: Number | None = None,
    max_period: int | None = None,
    progress: bool = True,
) -> Area:
    """Proves bounds on the area of the Mandelbrot set. With none, they are 1.5064 and 1.625."""
    bounds = {"lower": lower, "upper": upper, "sampled_lower": sampled_lower, "sampled_upper": sampled_upper}
    return _prove(Area, "area", progress, None, **bounds, max_period=max_period)


def check(directory: File, *, progress: bool = True) -> Result:
    """Checks a stored bundle, and gives the result of its kind. One that is not accepted raises a ValueError."""
    return result_of(_run("check", {}, Path(directory).absolute(), progress))
