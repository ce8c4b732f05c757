"""`@classical_function`."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any

from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_PORTS, quoted, require_within
from exact_t.logic.tracing import steps
from exact_t.logic.tracing.choices import lookup
from exact_t.logic.tracing.lowering import lower
from exact_t.logic.tracing.values import Traced
from exact_t.logic.tracing.word_types import (
    WordType,
    assembled,
    bit_names,
    flattened,
    word_type,
    word_widths,
)
from exact_t.logic.xag import Xag

_PACKAGE = Path(__file__).parents[2]


class TracedFunction(BooleanFunction):
    """A function that can also be called as it was written, on ints or on traced values.

    A single int is all the inputs, packed, as for any function.
    """

    def __init__(
        self, xag: Xag, name: str, parameters: dict[str, WordType], result: WordType
    ) -> None:
        inputs = [bit for key, kind in parameters.items() for bit in bit_names(kind, key)]
        super().__init__(xag.n_in, len(xag.outputs), xag, name, inputs, bit_names(result, "y"))
        self._parameters, self._result = parameters, result

    def __call__(self, /, *arguments: Any, **named: Any) -> Any:
        if len(arguments) == 1 and not named and not isinstance(arguments[0], tuple | list):
            (x,) = arguments
            if not isinstance(x, Traced) or len(word_widths(tuple(self._parameters.values()))) > 1:
                return lookup(self, x)
        words = self._argument_words(arguments, named)
        ends = pairwise([0, *accumulate(word_widths(self._result))])
        if all(word.step.kind == "constant" for word in words):
            starts = accumulate([0, *(word.size for word in words[:-1])])
            y = self.xag.evaluate(
                sum(w.step.low << at for w, at in zip(words, starts, strict=True))
            )
            return assembled(self._result, [y % (1 << stop) >> start for start, stop in ends])
        call = Traced(steps.call(self.xag, [w.step for w in words], [w.size for w in words]))
        return assembled(self._result, [call[start:stop] for start, stop in ends])

    def _argument_words(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> list[Traced]:
        names = list(self._parameters)
        if len(arguments) > len(names) or set(named) != set(names[len(arguments) :]):
            raise ExactTError(f"{self.name} takes {', '.join(names)}, or one packed integer")
        values = dict(zip(names, arguments, strict=False)) | named
        return [
            word
            for name, kind in self._parameters.items()
            for word in flattened(kind, values[name], f"argument {name!r} of {self.name}")
        ]


def classical_function(function: Callable[..., Any]) -> TracedFunction:
    """Trace a Python function over `UInt[n]` and `bool` into a `BooleanFunction`.

    Values are exact, like Python's integers, and wrap only when they are returned. The first
    parameter is the lowest input bits, and the first result the lowest output bits.

    >>> from exact_t.logic.tracing import UInt
    >>> @classical_function
    ... def mean(a: UInt[4], b: UInt[4]) -> UInt[4]:
    ...     return (a + b) >> 1
    >>> mean.n_in, mean.n_out, mean(15, 13)
    (8, 4, 14)
    """
    if not inspect.isfunction(function) and not inspect.ismethod(function):
        raise ExactTError(f"classical_function takes a Python function, not {quoted(function)}")
    frame = inspect.currentframe()
    caller = frame.f_back.f_locals if frame and frame.f_back else {}
    try:
        return _trace(function, _signature(function, caller))
    except ExactTError as error:
        raise ExactTError(f"{_place(function, error)}: {error}") from error.__cause__
    except (TypeError, AttributeError) as error:
        if "'Traced'" not in str(error):
            raise
        cause = str(error).replace("'Traced' object", "a traced value").replace("Traced", "traced")
        fix = "keep to operators, bits and slices, exact_t.select and exact_t.lookup"
        raise ExactTError(f"{_place(function, error)}: {cause}: {fix}") from None


def _signature(function: Callable[..., Any], caller: Mapping[str, Any]) -> inspect.Signature:
    """Resolve annotations that are strings, in the scope where the function was written."""
    try:
        names = {**caller, **inspect.getclosurevars(function).nonlocals}
    except ValueError:  # a variable of the closure is not yet set
        names = dict(caller)
    try:
        return inspect.signature(function, eval_str=True, locals=names)
    except (NameError, SyntaxError) as error:
        raise ExactTError(f"an annotation cannot be resolved: {error}") from None


def _trace(function: Callable[..., Any], signature: inspect.Signature) -> TracedFunction:
    parameters = _parameter_types(signature)
    result = word_type(signature.return_annotation, "the result")
    widths = word_widths(tuple(parameters.values()))
    require_within("inputs or outputs", max(sum(widths), sum(word_widths(result))), MAX_PORTS)
    inputs = [steps.Step("input", (), None, 0, (1 << width) - 1) for width in widths]
    words = [Traced(step, size=step.width) for step in inputs]
    call = signature.bind_partial()
    call.arguments.update({name: assembled(kind, words) for name, kind in parameters.items()})
    call.apply_defaults()
    returned = flattened(result, function(*call.args, **call.kwargs), "the result")
    xag = lower(inputs, [(word.step, word.size) for word in returned])
    return TracedFunction(xag, function.__name__, parameters, result)


def _parameter_types(signature: inspect.Signature) -> dict[str, WordType]:
    """Return the parameters that are inputs. Any other must have a default, and keeps it."""
    types = {}
    for name, parameter in signature.parameters.items():
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            raise ExactTError(f"*{name} has no fixed number of bits: name each parameter")
        try:
            types[name] = word_type(parameter.annotation, f"parameter {name!r}")
        except ExactTError:
            if parameter.default is parameter.empty:
                raise
    return types


def _place(function: Callable[..., Any], error: Exception) -> str:
    """Return the last line of the user's code that ran, or else where the function starts."""
    code = inspect.unwrap(function).__code__
    file, line = code.co_filename, code.co_firstlineno
    for frame, number in traceback.walk_tb(error.__traceback__):
        if not Path(frame.f_code.co_filename).is_relative_to(_PACKAGE):
            file, line = frame.f_code.co_filename, number
    return f"{Path(file).name}:{line}: in {function.__name__}"
