"""Time the ACA's economy for run.py, in a process of its own so that the peak memory is its own."""

import resource
import timeit

from hemodels import aca
from hemodels.aca import equilibrium, household, states
from hemodels.numerics.threads import one_thread

if __name__ == "__main__":
    model = states.build(aca.Economy(), aca.Grid())
    with one_thread():
        back = timeit.repeat(
            lambda: household.solve_life(model, aca.Policy(), equilibrium.GUESS), number=1, repeat=3
        )
    seconds = [
        timeit.timeit(lambda name=name: aca.solve(policy=aca.POLICIES[name]), number=1)
        for name in ("benchmark", "aca")
    ]
    print(min(back), *seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
