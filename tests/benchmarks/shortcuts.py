"""How far the shortcuts of the household with health capital move an equilibrium."""

from functools import partial
from unittest.mock import patch

import numpy as np

from hemodels import aca, vouchers
from hemodels.health_capital import household
from hemodels.health_capital.options import Shortcuts

economy, policy = vouchers.READINGS["losses paid"]
LOSSES_PAID = {"economy": economy, "policy": policy, "grid": vouchers.SHARP_GRID}
CASES = {
    "vouchers": (vouchers, {}),
    "vouchers, losses paid": (vouchers, LOSSES_PAID),
    "aca": (aca, {}),
    "aca, the act": (aca, {"policy": "aca"}),
}
TURNED_OFF = {
    "all": Shortcuts(False, np.inf, np.inf),
    "CLEARLY alone": Shortcuts(clearly=np.inf),
}


def solve(model, inputs, shortcuts):
    with patch.object(household, "step_back", partial(household.step_back, shortcuts=shortcuts)):
        return model.solve(**inputs)


for name, (model, inputs) in CASES.items():
    quick = solve(model, inputs, Shortcuts())
    for off, shortcuts in TURNED_OFF.items():
        full = solve(model, inputs, shortcuts)
        change = 100 * (full.moments - quick.moments)
        take_up = change.filter(like="take_up").abs().max()
        spending = change["medical_spending"] / quick.moments["medical_spending"]
        print(
            f"{name}, without {off}: take-up {take_up:.3f} points; spending {spending:.3f}%; "
            f"CEV {model.entrants_gain(full, quick):.3f}%"
        )
