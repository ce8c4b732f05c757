"""What was spent on each of the host's instructions. Those rewritten together share an account."""

from collections.abc import Iterable
from dataclasses import dataclass, field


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
