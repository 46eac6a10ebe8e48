"""What the government does in the insurance market."""

from dataclasses import dataclass

import numpy as np

from hemodels.core.declarations import CHOSEN, parameter, switch
from hemodels.core.parameters import Parameters
from hemodels.numerics.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Policy(Parameters):
    """What the government does in the insurance market. Override a schedule to go further."""

    # fmt: off
    mandate: bool = switch(False, "whether everyone must buy insurance", source=CHOSEN)
    penalty: float = parameter(
        0.0, "[0, inf)", "F", "penalty that the uninsured pay when young",
        unit="median wages", source=CHOSEN, plausible=1)
    voucher: float = parameter(
        0.0, "[0, 1]", "v", "voucher that the government gives to buyers",
        unit="share of the premium", source=CHOSEN)
    financing: str = parameter(
        "wage", ("wage", "lump_sum"), "",
        "base of the tax on the young that pays for vouchers, or that hands penalties back",
        unit="option", source=CHOSEN)
    # fmt: on

    def subsidy(self, premium: float, wage: Array) -> Array:
        """Return what the government pays toward the premium of a buyer, by young wage."""
        return np.full_like(wage, self.voucher * premium)

    def fine(self, wage: Array) -> Array:
        """Return what the uninsured pay, by young wage."""
        return np.full_like(wage, self.penalty)

    def tax_base(self, wage: Array) -> Array:
        """Return what the levy is charged on, by young wage."""
        return wage if self.financing == "wage" else np.ones_like(wage)


POLICIES = {
    "market": Policy(),
    "mandate": Policy(mandate=True),
    "voucher": Policy(voucher=1.0),
}
