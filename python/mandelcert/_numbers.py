"""Between Python's numbers and their exact text. Decimals carry the digits, since `int` and `str` refuse long ones."""

import numbers
import os
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

Number = str | int | float | complex | Fraction | Decimal | np.number[Any]
Place = Number | tuple[Number, Number]
Sides = tuple[tuple[Fraction, Fraction], tuple[Fraction, Fraction]]


def fraction(text: str) -> Fraction:
    """The value of a decimal, or of `n/d`."""
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def sides(rect: dict[str, list[str]]) -> Sides:
    """The least and the greatest real part, and then those of the imaginary part."""
    (left, right), (bottom, top) = rect["re"], rect["im"]
    return (fraction(left), fraction(right)), (fraction(bottom), fraction(top))


def written(value: object, *, exactly: bool = False) -> str:
    """As on the command line. A float is written as Python prints it, or `exactly` as its binary value."""
    if isinstance(value, (str, Decimal)):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Rational):
        numerator, denominator = Decimal(int(value.numerator)), Decimal(int(value.denominator))
        return f"{numerator}/{denominator}" if denominator != 1 else str(numerator)
    if isinstance(value, (float, np.floating)):
        return written(Fraction(*value.as_integer_ratio())) if exactly and np.isfinite(value) else str(value)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        value = (value.real, value.imag)
    if isinstance(value, (tuple, list)) and len(value) == 2:
        return f"({written(value[0], exactly=exactly)}, {written(value[1], exactly=exactly)})"
    # Such as the reals of mpmath, which print as many digits as they have.
    return str(value)


def power_of_ten(length: Fraction) -> int:
    """The whole part of the decimal logarithm of a positive number."""
    return (Decimal(length.numerator) / Decimal(length.denominator)).adjusted()
