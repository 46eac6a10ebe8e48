"""Parameters of Jeske and Kitao's economy, each with its source."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from hemodels import _checks

Row = tuple[float, ...]
Matrix = tuple[Row, ...]

LEAKS = ("wages", "premiums", "payroll")
# Table 2's group premium in dollars, over Table 1's in mean salaries. The text has $33,205.
DOLLARS = 2002 / 0.0614


@dataclass(frozen=True, kw_only=True)
class Economy:
    """Preferences, technology, insurance and the safety net. A period is a year.

    Money is in mean salaries of the benchmark. Values are from the paper's Table 1 and section 3
    unless marked. Rows of five run over bins; three or four rows run over generations.

    Attributes
    ----------
    risk_aversion, discount
        σ and β.
    capital_share, depreciation
        α and δ.
    productivity
        A. **Fitted by us**, as the paper describes, so that the mean salary is one.
    ageing_probability, death_probability
        ρₒ and ρ_d. We take ρ_d from the text's 20% share of the old; Table 1 prints 0.1085.
    efficiency
        z, for the three working generations.
    bills
        x, for those and for the old.
    coverage
        q(x), by generation (appendix B). The last row, for the newly retired, is **chosen by us**:
        a parabola in log x through the others, capped at one.
    medicare_coverage, medicare_premium
        q_med(x), and p_med as a share of output.
    insurance_markup, employer_share
        φ and ψ.
    replacement_rate
        The pension over the mean salary.
    consumption_floor, consumption_tax
        c̄ and τ_c.
    government_spending
        G. **Fitted by us** to the printed τ_y. The text's 18% of output is higher.
    dollars
        Dollars in a mean salary, **inferred** from the premium in Tables 1 and 2.
    leaks
        The places where the paper's accounts, as we read them, do not add up; ``()`` closes all.
        ``"wages"``: firms dock pay for all who were insured last year, not for the members of
        their plan. ``"premiums"``: insurers price next year's bill at this year's q.
        ``"payroll"``: workers pay their half on a smaller base than the funds are credited with.
    """

    risk_aversion: float = 2.0
    discount: float = 0.9571
    capital_share: float = 0.36
    depreciation: float = 0.06
    productivity: float = 0.969
    ageing_probability: float = 1 / 15
    death_probability: float = 4 / 45
    efficiency: Matrix = (
        (0.091, 0.459, 0.713, 1.017, 1.921),
        (0.116, 0.566, 0.912, 1.352, 2.674),
        (0.004, 0.355, 0.751, 1.247, 2.358),
    )
    bills: Matrix = (
        (0.003, 0.025, 0.108, 0.279, 0.874),
        (0.004, 0.039, 0.152, 0.412, 1.330),
        (0.013, 0.080, 0.257, 0.690, 1.992),
        (0.027, 0.133, 0.451, 1.092, 2.923),
    )
    coverage: Matrix = (
        (0.563, 0.592, 0.673, 0.750, 0.869),
        (0.560, 0.612, 0.698, 0.787, 0.920),
        (0.572, 0.653, 0.742, 0.842, 0.972),
        (0.596, 0.688, 0.796, 0.895, 1.0),
    )
    medicare_coverage: Row = (0.299, 0.381, 0.605, 0.713, 0.639)
    medicare_premium: float = 0.0211
    insurance_markup: float = 0.0459
    employer_share: float = 0.85
    replacement_rate: float = 0.45
    consumption_floor: float = 0.2326
    consumption_tax: float = 0.0567
    government_spending: float = 0.2351
    dollars: float = DOLLARS
    leaks: tuple[str, ...] = LEAKS

    def __post_init__(self) -> None:
        _checks.fields(self, _RANGES)
        _checks.fractions(
            self, insurance_markup=1, consumption_floor=2, consumption_tax=1, government_spending=2
        )
        if not isinstance(self.leaks, tuple | list | set | frozenset):
            raise ValueError(f"leaks must be a tuple drawn from {LEAKS}, not {self.leaks!r}")
        for leak in self.leaks:
            _checks.one_of("each of leaks", leak, LEAKS)
        object.__setattr__(self, "leaks", tuple(each for each in LEAKS if each in self.leaks))


_RANGES: dict[str, tuple[str, tuple[int, ...]]] = {
    "risk_aversion": ("[0.1, 10]", ()),
    "discount": ("(0, 1]", ()),
    "capital_share": ("(0, 0.99]", ()),
    "depreciation": ("(0, 1]", ()),
    "productivity": ("(0, inf)", ()),
    "ageing_probability": ("[0.01, 1]", ()),
    "death_probability": ("[0.01, 1)", ()),
    "efficiency": ("(0, inf)", (3, 5)),
    "bills": ("(0, inf)", (4, 5)),
    "coverage": ("(0, 1]", (4, 5)),
    "medicare_coverage": ("[0, 1]", (5,)),
    "medicare_premium": ("[0, 1)", ()),
    "insurance_markup": ("[0, 10]", ()),
    "employer_share": ("[0, 1]", ()),
    "replacement_rate": ("[0, 2]", ()),
    "consumption_floor": ("(0, inf)", ()),
    "consumption_tax": ("(-1, inf)", ()),
    "government_spending": ("[0, inf)", ()),
    "dollars": ("(0, inf)", ()),
}


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Numerical settings.

    Attributes
    ----------
    asset_points, largest_assets
        The size and the top of the asset grid, which crowds toward zero.
    choice_smoothing
        In dollars. People within about this much of indifference between contracts are split
        between them, so that demand has no jumps. Values are not smoothed.
    """

    asset_points: int = 150
    largest_assets: float = 50.0
    choice_smoothing: float = 1.0

    def __post_init__(self) -> None:
        _checks.count("asset_points", self.asset_points, 5)
        _checks.field(self, "largest_assets", "(0, inf)")
        _checks.field(self, "choice_smoothing", "(0, inf)")
        _checks.fits_in_memory(self, 20_000 * int(self.asset_points))

    def refined(self, factor: float) -> Self:
        """Return a grid with ``factor`` times the asset points."""
        return replace(self, asset_points=_checks.scaled(self.asset_points, factor))


class Prices(NamedTuple):
    """The seven numbers that clear the markets: r, τ_y, p, T_B, c_E, τ_ss and τ_med."""

    interest_rate: float
    proportional_tax: float
    group_premium: float
    bequest: float
    wage_deduction: float
    pension_tax: float
    medicare_tax: float
