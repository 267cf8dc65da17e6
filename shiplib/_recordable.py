"""Marks the calls that a record may answer. The models themselves never open one."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from inspect import signature
from typing import Any, NamedTuple, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


class Method(NamedTuple):
    """The `version` is raised when results change. The `tolerance` is between machines."""

    version: int
    tolerance: float
    calls: tuple[str, ...] = ()


_WAVES = "panels, non-linear"
# An iteration stops within a tolerance, and a design's error bars magnify what is left.
METHODS = {
    "geometry": Method(1, 0.001),
    "panels": Method(2, 0.005),
    _WAVES: Method(3, 0.01),
    "resistance": Method(2, 0.01, (_WAVES,)),
    "boundary layer": Method(1, 0.001),
    "design": Method(6, 0.02, ("geometry", "panels")),
    "design, non-linear": Method(4, 0.05, ("geometry", "resistance")),
    "trim": Method(1, 0.01, ("resistance",)),
    "towed hulls": Method(2, 0.02, ("geometry", "panels", "resistance", "boundary layer")),
    "viscous": Method(1, 0.02, ("geometry",)),
    "viscous, free surface": Method(2, 0.05),
}

_VARIANTS = {"nonlinear": ", non-linear", "free_surface": ", free surface"}

#: Takes the method, the function and its arguments, and gives the result.
keeper: ContextVar[Callable[..., Any] | None] = ContextVar("keeper", default=None)


class MissingInputError(ValueError):
    """A run needs a program that does not come with the book."""


def rests_on(method: str) -> list[str]:
    """A method, and all that it calls in turn."""
    below = (name for called in METHODS[method].calls for name in rests_on(called))
    return list(dict.fromkeys([method, *below]))


def recordable(method: str) -> Callable[[Function], Function]:
    """Hand a function's calls to the `keeper`, if there is one."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            if (answer := keeper.get()) is None:
                return function(*args, **kwargs)
            bound = signature(function).bind(*args, **kwargs)
            bound.apply_defaults()
            variant = "".join(v for flag, v in _VARIANTS.items() if bound.arguments.get(flag))
            # Whatever this call calls in turn is part of its own record.
            token = keeper.set(None)
            try:
                return answer(method + variant, function, bound.arguments)
            finally:
                keeper.reset(token)

        return cast(Function, call)

    return decorate
