"""Linear algebra over GF(2). A vector is an integer, and a matrix is a sequence of rows."""

from collections.abc import Iterable, Iterator, Sequence


def bits(vector: int) -> Iterator[int]:
    """Yield the positions of the ones, lowest first.

    >>> list(bits(0b1010))
    [1, 3]
    """
    while vector:
        low = vector & -vector
        yield low.bit_length() - 1
        vector ^= low


def lowest_bit(vector: int) -> int:
    """Return the position of the lowest one of a vector that is not zero."""
    return (vector & -vector).bit_length() - 1


def mirrored(vector: int, width: int) -> int:
    """Return a vector of this many bits in the opposite order.

    >>> bin(mirrored(0b0011, 4))
    '0b1100'
    """
    return vector and int(f"{vector:0{width}b}"[::-1], 2)


def union(vectors: Iterable[int]) -> int:
    """Return the mask of the positions at which any vector has a one."""
    mask = 0
    for vector in vectors:
        mask |= vector
    return mask


def dot(a: int, b: int) -> int:
    """Return the inner product."""
    return (a & b).bit_count() & 1


def combine(rows: Sequence[int], choice: int) -> int:
    """Return the XOR of the chosen rows: the vector `choice` times the matrix."""
    total = 0
    for i in bits(choice):
        total ^= rows[i]
    return total


def multiply(left: Sequence[int], right: Sequence[int]) -> list[int]:
    """Return the matrix product."""
    return [combine(right, row) for row in left]


def transpose(rows: Sequence[int], n_columns: int) -> list[int]:
    """Return the columns."""
    columns = [0] * n_columns
    for i, row in enumerate(rows):
        for j in bits(row):
            columns[j] |= 1 << i
    return columns


def flatten(rows: Sequence[int], width: int) -> int:
    """Return a matrix as one vector, with its rows `width` bits apart."""
    return sum([row << i * width for i, row in enumerate(rows) if row])


class Span:
    """A subspace that grows one vector at a time.

    `basis` holds the added vectors that were independent, in order.

    >>> span = Span([0b011, 0b110, 0b101])
    >>> span.basis, span.coordinates(0b101), span.coordinates(0b001)
    ([3, 6], 3, None)
    """

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self.basis: list[int] = []
        self._echelon: dict[int, tuple[int, int]] = {}  # bit length: (row, its coordinates)
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.basis)

    def __contains__(self, vector: int) -> bool:
        return not self._eliminate(vector)[0]

    def add(self, vector: int) -> bool:
        """Add a vector, and say whether the span grew."""
        rest, coordinates = self._eliminate(vector)
        if rest:
            self._echelon[rest.bit_length()] = (rest, coordinates | 1 << len(self.basis))
            self.basis.append(vector)
        return bool(rest)

    def include(self, vector: int) -> int:
        """Add a vector if it is new, and return its coordinates in `basis`."""
        return 1 << len(self.basis) - 1 if self.add(vector) else self._eliminate(vector)[1]

    def coordinates(self, vector: int) -> int | None:
        """Return which vectors of `basis` sum to this one, or None if it is outside the span."""
        rest, coordinates = self._eliminate(vector)
        return None if rest else coordinates

    def _eliminate(self, vector: int) -> tuple[int, int]:
        coordinates = 0
        while entry := self._echelon.get(vector.bit_length()):
            vector ^= entry[0]
            coordinates ^= entry[1]
        return vector, coordinates


def rank(rows: Iterable[int]) -> int:
    """Return the dimension of the row space."""
    return len(Span(rows))


def solve(rows: Sequence[int], target: int) -> int | None:
    """Return a choice of rows whose XOR is `target`, or None if there is none."""
    span = Span()
    kept = [1 << i for i, row in enumerate(rows) if span.add(row)]
    coordinates = span.coordinates(target)
    return None if coordinates is None else combine(kept, coordinates)


def null_space(rows: Sequence[int]) -> list[int]:
    """Return a basis of the choices of rows whose XOR is zero.

    >>> null_space([0b01, 0b10, 0b11])
    [7]
    """
    span = Span()
    kept, relations = [], []
    for i, row in enumerate(rows):
        if span.add(row):
            kept.append(1 << i)
        else:
            relations.append(combine(kept, span.include(row)) | 1 << i)
    return relations


def inverse(rows: Sequence[int]) -> list[int]:
    """Return the inverse of a square matrix. Raise ValueError if it is singular."""
    span = Span(rows)
    result = [span.include(1 << i) for i in range(len(rows))]
    if span.basis != list(rows):
        raise ValueError("the matrix is singular")
    return result


def row_additions(matrix: Sequence[int]) -> list[tuple[int, int]]:
    """Return (source, target) for each addition of rows that makes an invertible matrix from 1."""
    rows, additions = list(matrix), []

    def add(source: int, target: int) -> None:
        rows[target] ^= rows[source]
        additions.append((source, target))

    for i in range(len(rows)):
        if not rows[i] >> i & 1:
            add(next(j for j in range(i, len(rows)) if rows[j] >> i & 1), i)
        for j in range(len(rows)):
            if j != i and rows[j] >> i & 1:
                add(i, j)
    return additions[::-1]


def symplectic_pairs(form: Sequence[int]) -> list[tuple[int, int]]:
    """Write a quadratic form as the fewest products of two parities, up to linear terms.

    Bit j of row i says that the form has the term xᵢxⱼ: the matrix is symmetric, with a zero
    diagonal. The parities returned are independent (Dickson's theorem).

    >>> symplectic_pairs([0b110, 0b101, 0b011])  # ab + ac + bc = (a + c)(b + c) + c
    [(5, 6)]
    """
    rows = list(form)
    pairs = []
    for i in range(len(rows)):
        if b := rows[i]:
            a = rows[lowest_bit(b)]
            pairs.append((a, b))
            add_product(rows, a, b)
    return pairs


def add_product(form: list[int], a: int, b: int) -> None:
    """Add the product of two parities to a quadratic form. Its linear terms, a & b, are lost."""
    for i in bits(a):
        form[i] ^= b
    for i in bits(b):
        form[i] ^= a
