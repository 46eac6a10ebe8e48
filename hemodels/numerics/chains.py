"""Putting continuous shocks on grids."""

import math
import warnings
from functools import lru_cache

import numpy as np

from hemodels.numerics.arrays import Array
from hemodels.numerics.compiling import somewhere_to_cache


@lru_cache(maxsize=8)
def rouwenhorst(points: int, persistence: float, deviation: float) -> tuple[Array, Array, Array]:
    """Return the levels, transition matrix and stationary distribution of a chain for a log AR(1).

    The method is Rouwenhorst's (1995). The levels are scaled to have a mean of one.
    """
    # quantecon takes a second to import, which only those who need it should pay.
    with somewhere_to_cache():
        from quantecon import markov

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The API of rouwenhorst has changed")
        chain = markov.rouwenhorst(n=points, rho=persistence, sigma=deviation)
    # The long-run shares are binomial at any persistence. Powers of the matrix stall near one.
    shares = np.array([math.comb(points - 1, n) / 2 ** (int(points) - 1) for n in range(points)])
    levels = np.exp(chain.state_values)
    return levels / (shares @ levels), chain.P, shares


def narrowed(points: int, share: float) -> Array:
    """Return a distribution on a Rouwenhorst grid with this share of the stationary variance.

    It is where a chain leads in one step from the middle of the grid, at the persistence that
    gives that variance. An even grid has no middle point, so its least share is 1/(points − 1).
    """
    middle = np.zeros(points)
    np.add.at(middle, [(points - 1) // 2, points // 2], 0.5)
    least = 0.0 if points % 2 else 1 / (points - 1)
    if share <= least:
        return middle
    persistence = np.sqrt(max(1 - share, 0) / (1 - least))
    return middle @ rouwenhorst(points, persistence, 1e-3)[1]


def tilt(odds: Array, features: Array, means: Array) -> Array:
    """Reweight ``odds`` as little as possible, so that ``features`` have the given ``means``.

    The new odds are the old times an exponential in the features, so none turns negative. Where a
    grid is too coarse to have those means, a small penalty keeps the tilt finite.
    """
    deviations = features / means[..., None, :] - 1
    slopes, penalty = np.zeros_like(means), 1e-4
    for _ in range(60):
        index = np.where(odds > 0, (deviations @ slopes[..., None])[..., 0], -np.inf)
        new = odds * np.exp(index - index.max(axis=-1, keepdims=True))
        new /= new.sum(axis=-1, keepdims=True)
        miss = np.einsum("...p,...pf->...f", new, deviations)
        spread = deviations - miss[..., None, :]
        curvature = np.einsum("...p,...pf,...pg->...fg", new, spread, spread)
        curvature += penalty * np.eye(means.shape[-1])
        step = np.linalg.solve(curvature, (miss + penalty * slopes)[..., None])[..., 0]
        # No point's odds may change more than e-fold in a step.
        reach = np.abs(np.where(odds > 0, (spread @ step[..., None])[..., 0], 0)).max(axis=-1)
        slopes -= step / np.maximum(reach, 1)[..., None]
    return new
