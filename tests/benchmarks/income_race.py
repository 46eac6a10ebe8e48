"""Income fluctuations, by us and by sequence-jacobian: `income_race.py ours|theirs PROBLEM.npz`.

Each side imports its own package only when called, so that a new process pays for just one.
"""

import sys

import numpy as np

# sequence-jacobian's defaults: the largest change in saving, and in the mass of a cell.
SAVING_TOLERANCE, MASS_TOLERANCE = 1e-8, 1e-10


def example(risk_aversion, points=500):
    """Return the example that sequence-jacobian ships, with more asset points."""
    from sequence_jacobian.hetblocks import hh_sim

    given = hh_sim.example_calibration() | {"n_a": points}
    names = ("rho_e", "sd_e", "n_e", "min_a", "max_a", "n_a")
    income, chain, assets = hh_sim.make_grids(*(given[name] for name in names))
    return {
        "assets": assets,
        "income": income,
        "chain": chain,
        "interest_rate": given["r"],
        "discount": given["beta"],
        "risk_aversion": risk_aversion,
    }


def theirs(assets, income, chain, interest_rate, discount, risk_aversion, tighter=1):
    from sequence_jacobian.hetblocks.hh_sim import hh

    given = {"a_grid": assets, "y": income, "Pi": chain, "r": interest_rate, "beta": discount}
    found = hh.steady_state(
        given | {"eis": 1 / risk_aversion},
        backward_tol=SAVING_TOLERANCE / tighter,
        forward_tol=MASS_TOLERANCE / tighter,
    ).internals["hh"]
    return found["a"], found["D"]


def ours(assets, income, chain, interest_rate, discount, risk_aversion, tighter=1):
    """Follow jeske_kitao's household and distribution, from the peer's own first guesses."""
    from hemodels.numerics import best_saving, lottery
    from hemodels.numerics.stationary import HOWARD_STEPS, howard_steps, settle_mass
    from hemodels.numerics.utility import utility

    cash, discounted = (1 + interest_rate) * assets + income[:, None], discount * chain
    value, before = 10 * utility(0.1 * cash, risk_aversion), np.inf
    for _ in range(500):
        saving, worth = best_saving(cash, assets, discounted @ value, risk_aversion)
        landing = lottery(assets, saving)
        # The peer tests the change over one period, and a round of ours covers several.
        if np.abs(saving - before).max() / (1 + HOWARD_STEPS) < SAVING_TOLERANCE / tighter:
            break
        change, value, before = worth - value, worth, saving
        howard_steps(value, change, landing, discounted)
    else:
        raise RuntimeError("saving did not converge")
    shares, forward = np.linalg.matrix_power(chain, 2**12)[0], chain.T.copy()
    even = np.outer(shares, np.full(assets.size, 1 / assets.size))
    mass = settle_mass(
        lambda mass: forward @ landing.push(mass), even, MASS_TOLERANCE / tighter, np.maximum
    )
    return saving, mass


if __name__ == "__main__":
    problem = {
        name: each if each.ndim else each.item() for name, each in np.load(sys.argv[2]).items()
    }
    saving, mass = {"ours": ours, "theirs": theirs}[sys.argv[1]](**problem)
    print(np.vdot(saving, mass))
