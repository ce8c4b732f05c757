"""What the kernels of resynthesis compute with.

In plain Python a *wide word* is an integer and memory is a list. `compiled_words` gives each
function here its compiled meaning: integers of `WIDTH` bits, and bare pointers, which cost no
reference counting. So one source serves a small network at once, and a large one quickly.
"""

from typing import Any

LOG_WIDTH = 9
WIDTH = 1 << LOG_WIDTH
LANE = 64  # A wide word is also read as lanes of this many bits, the top one of each unused.

Memory = Any  # Indexed like a list.


def wide(lane: int, position: int) -> int:
    """Return the wide word with one lane set."""
    return lane << LANE * position


def lane_of(word: int, position: int) -> int:
    """Return one lane of a wide word."""
    return word >> LANE * position & (1 << LANE) - 1


def shifted(word: int, distance: int) -> int:
    """Shift a wide word left. No one may fall off its end."""
    return word << distance


def length(word: int) -> int:
    """Return the bit length of a wide word."""
    return word.bit_length()


def weight(word: int) -> int:
    """Count the ones of a wide word."""
    return word.bit_count()


def integers(count: int) -> Memory:
    """Return zeros that last until the calling kernel returns. `count` is a constant."""
    return [0] * count


def wide_words(count: int) -> Memory:
    """Return wide zeros that last until the calling kernel returns. `count` is a constant."""
    return [0] * count


def borrowed(array: Any) -> Memory:
    """Return the memory of an array of 64-bit integers that the caller keeps alive."""
    return array
