"""What was spent on each of the host's instructions. Those rewritten together share an account."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from exact_t.reversible.lowering import n_controls
from exact_t.reversible.networks import wires
from exact_t.reversible.operations import Flip, Instruction, Sign, is_plain
from exact_t.reversible.plans import own_t_count
from exact_t.reversible.report import Entry


@dataclass(eq=False)
class Account:
    """Instructions by their indices, and what their replacement takes."""

    owners: list[int] = field(default_factory=list)
    t_before: int = 0  # The T gates of the user's own that it took in.
    t_after: int = 0
    n_ancillas: int = 0
    methods: dict[str, None] = field(default_factory=dict)


class Ledger:
    """The accounts of one attempt, and the instructions for which it found no room."""

    def __init__(self) -> None:
        self.refused: dict[int, str] = {}
        self._accounts: dict[int, Account] = {}

    @property
    def accounts(self) -> list[Account]:
        """The accounts, in the order of their first instructions."""
        return list(dict.fromkeys(account for _, account in sorted(self._accounts.items())))

    def charge(self, owners: Iterable[int], t_count: int, n_ancillas: int, method: str) -> Account:
        """Charge instructions together, which joins the accounts that they have."""
        indices = list(dict.fromkeys(owners))
        known = dict.fromkeys(self._accounts[i] for i in indices if i in self._accounts)
        account, *others = sorted(known, key=lambda known: -len(known.owners)) or [Account()]
        joining = [index for index in indices if index not in self._accounts]
        for other in others:
            joining += other.owners
            account.t_before += other.t_before
            account.t_after += other.t_after
            account.n_ancillas = max(account.n_ancillas, other.n_ancillas)
            account.methods |= other.methods
        account.owners += joining
        self._accounts.update(dict.fromkeys(joining, account))
        account.t_after += t_count
        account.n_ancillas = max(account.n_ancillas, n_ancillas)
        account.methods[method] = None
        return account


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
        prices = [self[index] for index in account.owners]
        before = None if None in prices else account.t_before + sum(filter(None, prices))
        qubits = wires([operation for member in members for operation in member.operations])
        method = ", ".join(account.methods)
        return Entry(_label(members), qubits, before, account.t_after, account.n_ancillas, method)

    def losses(self, ledger: Ledger) -> Iterator[tuple[int, str]]:
        """Yield the instructions that are better left alone, each with the reason."""
        yield from ledger.refused.items()
        for account in ledger.accounts:
            prices = [self[index] for index in account.owners]
            if None not in prices and account.t_after > account.t_before + sum(
                filter(None, prices)
            ):
                reason = f"the host's own form is cheaper than the {account.t_after} T found"
                yield from ((index, reason) for index in account.owners if self._may_lose(index))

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
