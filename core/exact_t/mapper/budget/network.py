"""An XAG with its XORs multiplied out, in which cutting it apart is linear algebra."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from exact_t import gf2
from exact_t.logic.xag import FALSE, TRUE, Xag

_MOST_TERMS_TO_RANK = 8
_PARITIES_REMEMBERED = 6


@dataclass(frozen=True)
class Network:
    """ANDs and outputs on parities: bit 0 is the constant, then come the inputs, then the ANDs."""

    n_in: int
    ands: tuple[tuple[int, int], ...]
    outputs: tuple[int, ...]

    @staticmethod
    def of(xag: Xag) -> "Network":
        """Multiply out the XORs of an XAG."""
        return Network.with_nodes(xag)[0]

    @staticmethod
    def with_nodes(xag: Xag) -> tuple["Network", list[int]]:
        """Return the network of an XAG, and the parity that each node is."""
        forms = [0, *[2 << i for i in range(xag.n_in)]]
        ands: list[tuple[int, int]] = []
        for node in xag.gates:
            a, b = (forms[fanin >> 1] ^ fanin & 1 for fanin in (xag.left[node], xag.right[node]))
            if not xag.is_and[node]:
                forms.append(a ^ b)
            elif min(a, b) <= 1 or a ^ b <= 1:
                forms.append(0 if min(a, b) == 0 or a ^ b == 1 else max(a, b))
            else:
                forms.append(2 << xag.n_in + len(ands))
                ands.append((a, b))
        outputs = tuple([forms[o >> 1] ^ o & 1 for o in xag.outputs])
        return Network(xag.n_in, tuple(ands), outputs), forms

    @property
    def first_and(self) -> int:
        """The bit of the first AND."""
        return self.n_in + 1

    @property
    def size(self) -> int:
        """How long the network takes to work on, in ANDs with short operands."""
        return sum([64 + a.bit_count() + b.bit_count() for a, b in self.ands]) // 64

    @cached_property
    def readers(self) -> list[int]:
        """For each input and each AND, the operands that hold it: AND i has 2i and 2i + 1."""
        operands = [operand >> 1 for pair in self.ands for operand in pair]
        return gf2.transpose(operands, self.n_in + len(self.ands))

    @cached_property
    def n_operands_ending_in(self) -> Counter[int]:
        """For each AND, the number of ANDs with an operand whose last term it is."""
        ends = ({parity.bit_length() for parity in (a, b, a ^ b)} for a, b in self.ands)
        return Counter([end - 1 - self.first_and for own in ends for end in own])

    def to_xag(self) -> Xag:
        """Return an XAG, in which each parity is built from the nearest earlier ones."""
        xag = Xag(self.n_in)
        # For each bit, (parity, literal) of itself and of recent parities that end with it.
        known = [[(1 << i, literal)] for i, literal in enumerate([TRUE, *xag.inputs])]

        def literal(parity: int) -> int:
            steps = []
            while parity:
                nearest = _nearest(known[parity.bit_length() - 1], parity)
                steps.append((parity, nearest[1]))
                parity ^= nearest[0]
            total = FALSE
            for whole, term in reversed(steps):
                total = xag.xor(total, term)
                if total != term:
                    alike = known[whole.bit_length() - 1]
                    alike[1:] = [(whole, total), *alike[1:_PARITIES_REMEMBERED]]
            return total

        for a, b in self.ands:
            known.append([(1 << len(known), xag.and_(literal(a), literal(b)))])
        xag.outputs = [literal(parity) for parity in self.outputs]
        return xag

    def cone(self, parities: Sequence[int]) -> int:
        """Return the mask of all that some parities depend on."""
        needed = gf2.union(parities)
        for i in reversed(range(len(self.ands))):
            if needed >> self.first_and + i & 1:
                needed |= self.ands[i][0] | self.ands[i][1]
        return needed

    def n_ands_under(self, parities: Sequence[int]) -> int:
        """Count the ANDs that some parities depend on."""
        return (self.cone(parities) >> self.first_and).bit_count()

    def part(self, outputs: Sequence[int], as_given: bool = False) -> tuple["Network", list[int]]:
        """Return the network of just these outputs, and which of the inputs it still has.

        Unless they stay `as_given`, its ANDs are in depth-first order, deepest first, which keeps
        the cuts narrow. Its inputs are in order of first use, so that parts alike are equal.
        """
        if as_given:
            order = list(gf2.bits(self.cone(outputs) >> self.first_and))
        else:
            order = self._depth_first(outputs)
        ands = [self.ands[i] for i in order]
        inputs, seen = list[int](), 1
        for parity in (*(operand for pair in ands for operand in pair), *outputs):
            new = parity % (1 << self.first_and) & ~seen
            inputs += gf2.bits(new >> 1)
            seen |= new
        image = [1] + [0] * (self.n_in + len(self.ands))
        for new, old in enumerate([*inputs, *(self.n_in + i for i in order)]):
            image[old + 1] = 2 << new
        moved = tuple([(gf2.combine(image, a), gf2.combine(image, b)) for a, b in ands])
        return Network(len(inputs), moved, tuple(gf2.multiply(outputs, image))), inputs

    def _depth_first(self, outputs: Sequence[int]) -> list[int]:
        depth, order, done = self._depths, list[int](), 0
        stack = [parity >> self.first_and for parity in reversed(outputs)]
        owners = [-1] * len(stack)
        while stack:
            if waiting := stack[-1] & ~done:
                # A wide sum is taken in order: its terms are mostly a chain, like carries.
                wide = waiting.bit_count() > _MOST_TERMS_TO_RANK
                i = (
                    gf2.lowest_bit(waiting)
                    if wide
                    else max(gf2.bits(waiting), key=depth.__getitem__)
                )
                stack.append((self.ands[i][0] | self.ands[i][1]) >> self.first_and)
                owners.append(i)
            else:
                stack.pop()
                if (i := owners.pop()) >= 0:
                    order.append(i)
                    done |= 1 << i
        return order

    @cached_property
    def _depths(self) -> list[int]:
        levels: list[int] = []  # the mask of the ANDs at each depth
        depths = []
        for i, (a, b) in enumerate(self.ands):
            read, depth = (a | b) >> self.first_and, len(levels)
            while depth and not read & levels[depth - 1]:
                depth -= 1
            levels += [0] * (depth + 1 - len(levels))
            levels[depth] |= 1 << i
            depths.append(depth)
        return depths

    def cut_ranks(self) -> list[int]:
        """For each p, return how many parities of the first p ANDs the later ones read."""
        by_lowest: dict[int, int] = {}
        pivots, ranks = 0, [0] * (len(self.ands) + 1)
        for p in reversed(range(len(self.ands))):
            for operand in self.ands[p]:
                rest = operand >> self.first_and
                while rest and (low := gf2.lowest_bit(rest)) in by_lowest:
                    rest ^= by_lowest[low]
                if rest:
                    by_lowest[low] = rest
                    pivots |= 1 << low
            ranks[p] = (pivots % (1 << p)).bit_count()
        return ranks

    def cut(self, p: int) -> tuple[list[int], list[int], "Network"]:
        """Cut after the first p ANDs.

        Return the parities of those that later ANDs read, what each output still needs of them,
        and the rest of the network, which has the former as further inputs.
        """
        span, first = gf2.Span(), self.first_and
        early = (1 << p) - 1 << first
        for pair in self.ands[p:]:
            for operand in pair:
                span.add(operand & early)

        def moved(parity: int) -> int:
            late = parity >> first + p << len(span) | span.include(parity & early)
            return late << first | parity % (1 << first)

        lacking = [0 if parity & early in span else parity & early for parity in self.outputs]
        ands = tuple([(moved(a), moved(b)) for a, b in self.ands[p:]])
        outputs = tuple([moved(o ^ part) for o, part in zip(self.outputs, lacking, strict=True)])
        return span.basis, lacking, Network(self.n_in + len(span), ands, outputs)

    def with_zeros(self, inputs: int) -> "Network":
        """Return the network with the inputs in a mask set to 0."""
        keep = ~(inputs << 1)
        ands = tuple([(a & keep, b & keep) for a, b in self.ands])
        masked = Network(self.n_in, ands, tuple([parity & keep for parity in self.outputs]))
        return Network.of(masked.to_xag())

    def with_ands_given(self, given: Sequence[int], gone: Iterable[int]) -> "Network":
        """Take some ANDs out. Those of them that are `given` become further inputs."""
        left = sorted(set(range(len(self.ands))).difference(gone))
        image = [1 << bit for bit in range(self.first_and)] + [0] * len(self.ands)
        for bit, i in enumerate([*given, *left], self.first_and):
            image[self.first_and + i] = 1 << bit
        ands = [tuple(gf2.multiply(self.ands[i], image)) for i in left]
        outputs = tuple(gf2.multiply(self.outputs, image))
        return Network(self.n_in + len(given), tuple([(a, b) for a, b in ands]), outputs)

    def as_branching_program(self) -> "Network | None":
        """Return the network with no AND in any first operand, if a·b = a·(a ⊕ b ⊕ 1) allows it."""
        ands = [(min(a, b, a ^ b ^ 1), max(a, b)) for a, b in self.ands]
        if any(a >> self.first_and for a, _ in ands):
            return None
        return Network(self.n_in, tuple(ands), self.outputs)

    def linear_in_inputs_from(self, first: int) -> "Network":
        """Of a branching program, return the part that is linear in the inputs from `first` on."""
        keep = -(2 << first)
        ands = tuple([(a, b & keep) for a, b in self.ands])
        masked = Network(self.n_in, ands, tuple([parity & keep for parity in self.outputs]))
        return Network.of(masked.to_xag())

    def with_factor_given(self, factor: int) -> "Network":
        """For one output that is the last AND, return it as (one more input)·`factor`."""

        def moved(parity: int) -> int:
            return parity >> self.first_and << self.first_and + 1 | parity % (1 << self.first_and)

        ands = [(moved(a), moved(b)) for a, b in self.ands[:-1]]
        ands.append((1 << self.first_and, moved(factor)))
        return Network(self.n_in + 1, tuple(ands), (2 << self.n_in + len(ands),))


def _nearest(known: Sequence[tuple[int, int]], parity: int) -> tuple[int, int]:
    return min(known, key=lambda entry: (entry[0] ^ parity).bit_count())
