"""Solve each economy, draw a figure and print its ledger, in one process that compiles once."""

from importlib import import_module

import hemodels
from hemodels.__main__ import main
from hemodels.display import canvas
from hemodels.replication import ECONOMIES

FIGURES = {"cole_kim_krueger": 9, "jeske_kitao": 1, "vouchers": 2, "aca": 4, "jang": 3}

print(hemodels.__file__)
for name in ECONOMIES:
    model = import_module(f"hemodels.{name}")
    # The ledger needs the baseline too, which is solved only once.
    result = model.baseline() if hasattr(model, "baseline") else model.solve()
    print(f"{name} solved to {result.accuracy['max_residual']}", flush=True)
    if name in FIGURES:
        figure = model.figure(FIGURES[name])
    else:
        # The two-period model has no figure of its own.
        figure, axes = canvas()
        axes.plot(model.break_even_curve([0.05, 0.1, 0.2]))
    figure.savefig(f"{name}.png")
    main(["replicate", name])
