"""Proofs about the Mandelbrot set and Julia sets, with NumPy arrays in and out.

Each function does what a command of the program `mandelcert` does, and its keywords are that command's flags. Every
result has passed the checker, and `.save(directory)` writes the bundle that the command would.

>>> import mandelcert as mc
>>> mc.points([-1, 1]).membership.tolist()
[1, -1]
"""

from ._native import Unproved, __version__
from ._proving import area, audit, check, component, escape_times, picture, point, points
from ._results import (
    BOUNDARY,
    INSIDE,
    OUTSIDE,
    UNKNOWN,
    Area,
    Audit,
    Component,
    EscapeTimes,
    Picture,
    Point,
    Points,
    Result,
)

__all__ = [
    "BOUNDARY",
    "INSIDE",
    "OUTSIDE",
    "UNKNOWN",
    "Area",
    "Audit",
    "Component",
    "EscapeTimes",
    "Picture",
    "Point",
    "Points",
    "Result",
    "Unproved",
    "__version__",
    "area",
    "audit",
    "check",
    "component",
    "escape_times",
    "picture",
    "point",
    "points",
]
