"""The errors that exact-t raises on purpose."""


class ExactTError(Exception):
    """Bad input, or a request that cannot be met. The message names the cause and the place."""


class BudgetError(ExactTError):
    """No circuit was found within `max_ancillas`."""


class WrongCircuitError(ExactTError):
    """A circuit that exact-t built failed its own check, and was not returned."""
