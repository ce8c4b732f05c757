"""Blocks on one level that share leaves, merged into one problem for the solver."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from exact_t import gf2
from exact_t.mapper.clusters import Cluster, connected_sums
from exact_t.mapper.columns import columns
from exact_t.mapper.cover import Cover, InnerBlock, Part, Solved, Sum
from exact_t.mapper.emission import Action
from exact_t.mapper.levels import by_level, in_first_order
from exact_t.mapper.pricing import last_level_price, parts_price
from exact_t.solver.blocks import solve_block
from exact_t.solver.large_blocks import field_degree
from exact_t.solver.problem import Mode
from exact_t.solver.schemes import fewest_products
from exact_t.solver.search import Search

_LIBRARY_QUBITS = 8
# A checker that simulates the circuit holds 2^targets terms inside a solved block.
_MOST_TARGETS = 16
# Columns are tags of 192 bits, which tell this many independent ones apart.
_MOST_COLUMNS = 128


@dataclass(frozen=True)
class _Limits:
    nodes: int  # in a network whose parities are expanded, which takes nodes² bits
    searches: int  # different blocks outside the library
    scheme_qubits: int
    solved_qubits: int


_LIMITS = {
    "fast": _Limits(3_000, 0, 0, 0),
    "default": _Limits(40_000, 4, 64, 28),
    "high": _Limits(100_000, 40, 128, 64),
}


def merge_blocks(cover: Cover, action: Action, measure: bool, search: Search) -> Cover:
    """Replace each cluster of sums by the solver's block or scheme, where that takes fewer T."""
    if len(cover.linear) > _LIMITS[search.effort].nodes:
        return cover
    merger = _Merger(replace(cover, linear=cover.linear.copy()), action, measure, search)
    if action != "erase":
        merger.merge_last_level()
    merger.merge_inner_blocks()
    return merger.cover


class _Merger:
    def __init__(self, cover: Cover, action: Action, measure: bool, search: Search) -> None:
        self.cover, self.action, self.measure, self.search = cover, action, measure, search
        self.limits = _LIMITS[search.effort]
        linear = cover.linear
        self.forms = linear.simulate_nodes([1 << i for i in range(linear.n_in)], 0)
        self.column = columns(linear, [*cover.inner_reads(), *cover.last_level_operands()])
        self.proposals: dict[object, list[tuple[list[Part], list[int]]]] = {}
        self.searches: set[object] = set()
        self.clean_directions = gf2.Span()

    def merge_last_level(self) -> None:
        cover, parts = self.cover, []
        sums = [part for part in cover.last_level if isinstance(part, Sum)]
        for cluster in self._clusters(sums):
            best, offsets = list[Part](cluster.sums), None
            for local, terms in self._proposals(cluster, self._last_level_modes(cluster)):
                new = cluster.on_directions(local)
                if self._last_level_price(new) < self._last_level_price(best):
                    best, offsets = new, terms
            if offsets is not None:
                best = cluster.on_literals(best, cover.linear)
                for direction, offset in zip(cluster.directions, offsets, strict=True):
                    literal = cluster.literal(offset, cover.linear)
                    for k in gf2.bits(direction):
                        cover.linear.outputs[k] = cover.linear.xor(cover.linear.outputs[k], literal)
                if any(isinstance(part, Solved) and part.mode == "clean" for part in best):
                    for direction in cluster.directions:
                        self.clean_directions.add(direction)
            parts += best
        cover.last_level = parts

    def merge_inner_blocks(self) -> None:
        cover = self.cover
        mode: Mode = "clean" if self.measure else "relative"
        merged: list[InnerBlock] = []
        for level in by_level(cover):
            merged += [block for block in level if not block.parts]
            # With its signal's column as its targets, no sum is equal to another.
            owners = {
                replace(part, targets=self.column[block.signals[0]]): block
                for block in level
                for part in block.parts
                if isinstance(part, Sum)
            }
            for cluster in self._clusters(list(owners)):
                merged += self._cheapest_inner(cluster, [owners[s] for s in cluster.sums], mode)
        if any(block.offsets for block in merged):
            cover.inner = in_first_order(merged, cover)

    def _cheapest_inner(
        self, cluster: Cluster, blocks: list[InnerBlock], mode: Mode
    ) -> list[InnerBlock]:
        price = parts_price(cluster.sums, mode)
        if cluster.n_products == len(cluster.directions) and not cluster.is_degenerate:
            return blocks  # 4 T a target cannot be beaten.
        best = blocks
        for parts, offsets in self._proposals(cluster, (mode,)):
            if parts_price(parts, mode) < price:
                price = parts_price(parts, mode)
                # The signals whose columns are a basis stand for all; the others become 0.
                order = cluster.basis_first(blocks)
                literals = [cluster.literal(offset, self.cover.linear) for offset in offsets]
                best = [
                    InnerBlock(
                        tuple([block.signals[0] for block in order]),
                        tuple(cluster.on_literals(parts, self.cover.linear)),
                        (*literals, *[0] * (len(order) - len(literals))),
                    )
                ]
        return best

    def _clusters(self, sums: Sequence[Sum]) -> Iterator[Cluster]:
        """Yield clusters that the solver can take; the sums of any other come one by one."""
        if not sums:
            return
        if len(sums) <= 32 and (whole := Cluster(sums, self.forms)).n_qubits <= _LIBRARY_QUBITS:
            yield whole
            return
        for connected in connected_sums(sums, self.forms):
            cluster = Cluster(connected, self.forms)
            if len(connected) == 1 or self._is_known(cluster) or self._is_searchable(cluster):
                yield cluster
            else:
                yield from (Cluster([part], self.forms) for part in connected)

    def _is_known(self, cluster: Cluster) -> bool:
        n_out = len(cluster.directions)
        if cluster.n_qubits <= _LIBRARY_QUBITS:
            return True
        looks_like_field = cluster.n_qubits == 3 * n_out and cluster.n_products >= 2 * n_out - 1
        return (
            looks_like_field and n_out <= _MOST_COLUMNS and field_degree(cluster.block) is not None
        )

    def _is_searchable(self, cluster: Cluster) -> bool:
        """A block that comes again, like the S-box of a cipher, is searched for once."""
        has_room = len(self.searches) < self.limits.searches
        is_repeat = tuple(cluster.products) in self.searches
        return is_repeat or (has_room and cluster.n_qubits <= self.limits.scheme_qubits)

    def _proposals(
        self, cluster: Cluster, modes: tuple[Mode, ...]
    ) -> list[tuple[list[Part], list[int]]]:
        """Return parts on the cluster's own variables, with the linear terms that they lack."""
        if len(cluster.directions) <= 1:
            return [cluster.as_sums(cluster.products)] if cluster.is_degenerate else []
        key = (tuple(cluster.products), tuple(cluster.linear_terms), modes)
        if key not in self.proposals:
            known = self._is_known(cluster)
            if not known:
                self.searches.add(tuple(cluster.products))
            found = []
            if cluster.n_products > len(cluster.directions) or cluster.is_degenerate:
                scheme = fewest_products(cluster.block, self.search, cluster.products)
                found.append(cluster.as_sums(scheme))
            small = known or cluster.n_qubits <= self.limits.solved_qubits
            for mode in modes if small and len(cluster.directions) <= _MOST_TARGETS else ():
                found.append(cluster.as_solved(solve_block(cluster.block, mode, self.search), mode))
            self.proposals[key] = found
        return self.proposals[key]

    def _last_level_modes(self, cluster: Cluster) -> tuple[Mode, ...]:
        together = gf2.rank([*self.clean_directions.basis, *cluster.directions])
        on_zeros = together == len(self.clean_directions) + len(cluster.directions)
        mode: Mode = "dirty"
        if self.action == "compute":
            mode = "relative"
        elif self.measure if self.action == "xor" else on_zeros:
            mode = "clean"
        if mode == "dirty":
            return () if self.measure else (mode,)
        return (mode,) if cluster.n_products > len(cluster.directions) else ()

    def _last_level_price(self, parts: Sequence[Part]) -> int:
        return last_level_price(parts, self.action, self.measure)
