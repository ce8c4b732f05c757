"""What any table costs at most, by the sizes of its halves."""

from exact_t.mapper.plans import Goal


def table_bound(n_in: int, n_out: int, goal: Goal) -> int:
    """Return the bound of the best split, with no limit on ancillas.

    >>> from exact_t.solver.search import Search
    >>> table_bound(10, 8, Goal("clean", True, Search()))
    416
    """
    return min(split_bound(n_in, n_out, n_low, n_in - n_low, goal) for n_low in range(n_in + 1))


def split_bound(n_in: int, n_out: int, n_low: int, n_page: int, goal: Goal) -> int:
    """Return the bound for a low half of `n_low` inputs, and pages of `n_page`."""
    n_pages = 1 << n_in - n_low - n_page
    rank = min((1 << n_page) - (n_pages == 1), (1 << n_low) - 1)
    monomials = and_price(goal) * (n_products(n_low) + n_products(n_in - n_low))
    return monomials + n_pages * n_blocks(n_out, goal) * block_price(rank)


def block_price(rank: int) -> int:
    """Return the T count of an output of this rank: rank + 2, rounded up to even."""
    return (rank + 3) // 2 * 2 if rank else 0


def and_price(goal: Goal) -> int:
    """Return the T count of a monomial, computed and undone."""
    return 4 if goal.measure or goal.action == "compute" else 8


def n_blocks(n_out: int, goal: Goal) -> int:
    """Count the blocks. A merged debt costs as much as one, and a sign needs none."""
    if goal.action in ("phase", "erase"):
        return 0
    return n_out + (goal.action == "xor" and not goal.measure)


def n_products(n_variables: int) -> int:
    """Count the monomials of degree 2 or more."""
    return (1 << n_variables) - n_variables - 1
