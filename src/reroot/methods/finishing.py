"""The steps around every method: check its options, run its checks, and raise their warnings.

A method computes a `Draft`, and the decorator `public` finishes it. Only that function raises
warnings. Code in reroot calls a method through `quietly` or `unchecked`, and so never has to catch
one, which Python cannot do safely in threads.
"""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar, get_args

import numpy as np

from reroot.errors import RerootWarning
from reroot.methods.arguments.declarations import options_of
from reroot.methods.assumptions.doubts import Checks

Arguments = ParamSpec("Arguments")
AnyResult = TypeVar("AnyResult")  # a frozen dataclass with `warnings`


@dataclass(frozen=True)
class Draft(Generic[AnyResult]):
    """A result, and the checks that it has yet to go through.

    `on_batch` lets a simulation test many series like this one at once. It returns each row's
    statistic, and a number that is the same for rows whose statistics have the same null law.
    """

    result: AnyResult
    checks: Checks
    on_batch: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]] | None = None

    def checked(self) -> AnyResult:
        """Return the result with its warnings, and raise none of them."""
        result: Any = self.result
        found = self.checks.warnings
        return replace(result, warnings=found) if found else result


def public(compute: Callable[Arguments, Draft[AnyResult]]) -> Callable[Arguments, AnyResult]:
    """Make the function that users call, which returns the checked result and warns.

    `compute` gets only options that its annotations allow, so it need not check those.
    """

    def draft(*data: Any, **options: Any) -> Draft[AnyResult]:
        declared = options_of(compute)
        checked = {key: declared[key].checked(options[key]) for key in options if key in declared}
        return compute(*data, **(options | checked))

    @wraps(compute)
    def method(*data: Arguments.args, **options: Arguments.kwargs) -> AnyResult:
        result: Any = draft(*data, **options).checked()
        for message in result.warnings:
            warnings.warn(message, RerootWarning, stacklevel=2)
        return result

    signature = inspect.signature(compute)
    (returned,) = get_args(signature.return_annotation)
    method.__annotations__ = {**compute.__annotations__, "return": returned}
    vars(method).update(draft=draft, __signature__=signature.replace(return_annotation=returned))
    return method


def quietly(method: Callable[..., AnyResult], /, *data: Any, **options: Any) -> AnyResult:
    """Call a public method, and keep its warnings in the result without raising them.

    >>> import numpy as np, reroot
    >>> short_walk = np.random.default_rng(0).standard_normal(15).cumsum()
    >>> [warning.doubt for warning in quietly(reroot.adf, short_walk, lags=0).warnings]
    ['approximation']
    """
    return drafted(method, *data, **options).checked()


def unchecked(method: Callable[..., AnyResult], /, *data: Any, **options: Any) -> AnyResult:
    """Call a public method without its checks, which is faster and gives the same numbers."""
    return drafted(method, *data, **options).result


def drafted(method: Callable[..., AnyResult], /, *data: Any, **options: Any) -> Draft[AnyResult]:
    """Call a public method, and return its draft."""
    return vars(method)["draft"](*data, **options)
