"""The steps that every ``solve`` takes before and after its search for prices."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

from hemodels import ConvergenceError, _checks
from hemodels.core.parameters import inputs_of, unknown_keyword
from hemodels.core.results import Summary
from hemodels.numerics.single_pass import in_single_pass

Economy = TypeVar("Economy")
Policy = TypeVar("Policy")
Grid = TypeVar("Grid")
Prices = TypeVar("Prices")
Solved = TypeVar("Solved", bound=Summary)
Arguments = ParamSpec("Arguments")
# The interval in which each price must lie, with the length of any that is a row of prices.
Ranges = Mapping[str, str | tuple[str, int]]

MOST_EDGE_MASS = 1e-4
# Beyond these, an identity that no solver imposes earns a warning, and then an error.
SUSPECT_RESIDUAL, MOST_RESIDUAL = 5e-4, 1e-2


def explains_keywords(solve: Callable[Arguments, Solved]) -> Callable[Arguments, Solved]:
    """Answer a call such as ``solve(beta=0.9)`` with the place where that parameter goes."""
    known = inspect.signature(solve).parameters

    @wraps(solve)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Solved:
        for name in keywords:
            if name not in known:
                raise unknown_keyword(solve.__name__, name, known, inputs_of(solve.__module__))
        return solve(*arguments, **keywords)

    return checked


def read_policy(policy: Any, kind: type[Policy], policies: Mapping[str, Policy]) -> Policy:
    """Return a policy that is given as itself, by its name in ``policies``, or as None."""
    if isinstance(policy, str):
        _checks.one_of("policy", policy, policies)
        return policies[policy]
    return _checks.or_default("policy", policy, kind)


def read_inputs(
    given: tuple[Any, Any, Any],
    kinds: tuple[type[Economy], type[Policy], type[Grid]],
    policies: Mapping[str, Policy],
) -> tuple[Economy, Policy, Grid]:
    """Return the economy, policy and grid of a solve, with the default in place of None."""
    economy, policy, grid = given
    if isinstance(economy, str) and economy in policies:
        raise TypeError(f"the first argument is the economy: pass policy={economy!r}")
    if isinstance(economy, kinds[1]):
        wanted = f"{kinds[0].__module__.split('.')[1]}.Economy"
        raise TypeError(f"economy must be a {wanted}, not a Policy: pass it as policy=...")
    return (
        _checks.or_default("economy", economy, kinds[0]),
        read_policy(policy, kinds[1], policies),
        _checks.or_default("grid", grid, kinds[2]),
    )


def starting_prices(prices: Prices | None, guess: Prices | None, default: Prices) -> Prices:
    """Return the prices that are imposed, or else those at which the search starts."""
    if prices is not None and guess is not None:
        raise ValueError("prices fixes every price, so guess must be None")
    return _checks.instance("prices or guess", prices or guess or default, type(default))


def check_ranges(prices: Any, ranges: Ranges) -> None:
    """Raise a ValueError that names the first price outside its range."""
    for name, allowed in ranges.items():
        interval, *shape = (allowed,) if isinstance(allowed, str) else allowed
        _checks.numbers(name, getattr(prices, name), str(interval), tuple(map(int, shape)))


def check_accuracy(result: Solved, cleared: bool, edge_fields: str = "largest_assets") -> Solved:
    """Return a result that passes its own checks, or warn or raise.

    Residuals count only if the markets were ``cleared``. ``edge_fields`` are the settings that
    widen the asset grid.
    """
    if in_single_pass():
        return result
    for numbers in (result.moments, accuracy := result.accuracy):
        if len(undefined := numbers.index[~np.isfinite(numbers)]):
            advice = "move the inputs toward the defaults"
            raise ValueError(f"{undefined[0]} is undefined here: {advice}")
    if (edge := accuracy["edge_mass"]) > MOST_EDGE_MASS:
        message = f"{edge:.2%} of people are at an end of the asset grid: raise {edge_fields}"
        _checks.warn(message, RuntimeWarning)
    elif cleared and (worst := accuracy["max_residual"]) > SUSPECT_RESIDUAL:
        name = accuracy.drop("max_residual").abs().sub(worst).abs().idxmin().replace("_", " ")
        if worst > MOST_RESIDUAL:
            raise ConvergenceError(f"the {name}", worst)
        message = f"the {name} holds only to {worst:.0e}: a finer grid may do better"
        _checks.warn(message, RuntimeWarning)
    return result


def check_comparable(reform: Any, base: Any, kind: type, preferences: tuple[str, ...]) -> None:
    """Check that welfare can be compared between two results of ``kind``, or a path and one."""
    _checks.instance("base", base, kind)
    end: Any = _checks.instance("reform", getattr(reform, "reform", reform), kind)
    for name in preferences:
        if getattr(end.economy, name) != getattr(base.economy, name):
            raise ValueError(f"welfare needs the same preferences in both, but {name} differs")


def check_ends(reform: Any, base: Any, kind: type) -> None:
    """Check that a transition can run between two results of ``kind``."""
    for name, result in (("reform", reform), ("base", base)):
        _checks.instance(name, result, kind)
        if result.accuracy["max_residual"] > 1e-3 and not in_single_pass():
            raise ValueError(f"{name} must be an equilibrium, not a solution at given prices")
    if (reform.economy, reform.grid) != (base.economy, base.grid):
        raise ValueError(
            "reform and base must share their economy and grid; only policy may differ"
        )


def check_arrival(path: Solved, periods: int, unit: str, tolerance: float) -> Solved:
    """Return a transition, with a warning if it ends before the new steady state is reached."""
    if (distance := path.accuracy["terminal_gap"]) > tolerance:
        _checks.warn(
            f"capital is still {distance:.2%} from its steady state after {periods} {unit}: "
            f"raise {unit}",
            RuntimeWarning,
        )
    return path
