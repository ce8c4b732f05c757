"""The host's own T counts, beside ours: for the report, and so that no result is worse."""

from collections import Counter
from collections.abc import Iterator, Sequence

from exact_t.reversible.ledger import Account, Ledger
from exact_t.reversible.networks.gathering import wires
from exact_t.reversible.operations import Flip, Instruction, Sign, is_plain
from exact_t.reversible.plans.spans import own_t_count
from exact_t.reversible.report import Entry
from exact_t.reversible.toffolis.lowering import n_controls


class HostPrices:
    """The T count of the host's own form of each instruction, asked for once."""

    def __init__(self, instructions: Sequence[Instruction], has_ancillas: bool) -> None:
        self._instructions = instructions
        self._has_ancillas = has_ancillas
        self._known: dict[int, int | None] = {}

    def __getitem__(self, index: int) -> int | None:
        if index not in self._known:
            self._known[index] = self._price(self._instructions[index])
        return self._known[index]

    def entry(self, account: Account) -> Entry:
        """Return the report's entry for an account."""
        members = [self._instructions[index] for index in sorted(account.owners)]
        before = self._t_before(account)
        qubits = wires([operation for member in members for operation in member.operations])
        method = ", ".join(account.methods)
        return Entry(_label(members), qubits, before, account.t_after, account.n_ancillas, method)

    def losses(self, ledger: Ledger) -> Iterator[tuple[int, str]]:
        """Yield the instructions that are better left alone, each with the reason."""
        yield from ledger.refused.items()
        for account in ledger.accounts:
            before = self._t_before(account)
            if before is not None and account.t_after > before:
                reason = f"the host's own form is cheaper than the {account.t_after} T found"
                yield from ((index, reason) for index in account.owners if self._may_lose(index))

    def _t_before(self, account: Account) -> int | None:
        prices = [self[index] for index in account.owners]
        return None if None in prices else account.t_before + sum(filter(None, prices))

    def _may_lose(self, index: int) -> bool:
        instruction = self._instructions[index]
        return not instruction.always and (
            instruction.host_t is not None or max(map(n_controls, instruction.operations)) > 2
        )

    def _price(self, instruction: Instruction) -> int | None:
        if instruction.always:
            return None
        if instruction.host_t is not None:
            return instruction.host_t()
        total = own_t_count(instruction.operations)
        for operation in instruction.operations:
            if not is_plain(operation):
                count = n_controls(operation)
                if not isinstance(operation, Flip | Sign) or (count > 2 and not self._has_ancillas):
                    return None
                total += 8 * count - 9
        return total


def _label(members: Sequence[Instruction]) -> str:
    counts = Counter(member.label or "gate" for member in members).most_common()
    parts = [label if count == 1 else f"{count} × {label}" for label, count in counts[:3]]
    return ", ".join(parts) + (", …" if len(counts) > 3 else "")
