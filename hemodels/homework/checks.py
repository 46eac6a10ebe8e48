"""When two answers agree: one rule for the checks that students see and for their marks."""

from typing import Any

import numpy as np

RELATIVE_TOLERANCE = 1e-3
ABSOLUTE_TOLERANCE = 1e-4
TOLERANCE = f"{RELATIVE_TOLERANCE:.1%}, or {ABSOLUTE_TOLERANCE:g} if that is wider"
MOST_NUMBERS = 100_000


def as_numbers(value: Any) -> list[float]:
    """Flatten an answer, so that it may be a number, a tuple, an array or a Series alike."""
    if isinstance(value, list | tuple):
        return [number for part in value for number in as_numbers(part)]
    if value is None:
        raise TypeError("the answer is None: is a `return` missing?")
    array = np.asarray(value)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"the answer must be real numbers, not {type(value).__name__}")
    if array.size > MOST_NUMBERS:
        raise ValueError(f"the answer has {array.size:,} numbers, far more than were asked for")
    return array.astype(float).ravel().tolist()


def agrees(found: list[float], expected: list[float]) -> bool:
    return len(found) == len(expected) and all(
        abs(one - other) <= max(RELATIVE_TOLERANCE * abs(other), ABSOLUTE_TOLERANCE)
        for one, other in zip(found, expected, strict=True)
    )


def listed(numbers: list[float]) -> str:
    return ", ".join(f"{number:.5g}" for number in numbers[:20]) + ", …" * (len(numbers) > 20)


def check(answer: Any, expected: Any, hint: str) -> None:
    """Raise an `AssertionError` with ``hint`` unless ``answer`` is close to ``expected``."""
    found, wanted = as_numbers(answer), as_numbers(expected)
    if not agrees(found, wanted):
        raise AssertionError(
            f"expected {listed(wanted)} (within {TOLERANCE}), but found {listed(found)}.\n"
            f"Hint: {hint}"
        )
    print("Passed.")
