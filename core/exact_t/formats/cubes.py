"""The cubes of BLIF and PLA: one character for each input, 1, 0 or - for either."""

from collections.abc import Sequence

from exact_t.logic.xag import Xag


def cube_literal(xag: Xag, cube: str, inputs: Sequence[int]) -> int:
    """Return the literal that is 1 where the inputs match the cube."""
    return xag.and_all(
        literal ^ (sign == "0") for sign, literal in zip(cube, inputs, strict=True) if sign != "-"
    )
