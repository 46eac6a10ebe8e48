"""Every question again, by a method that the masters do not use. It is handed in as a cell."""

import numpy as np
from scipy import integrate, optimize, stats


def peak(objective, low, high):
    found = optimize.minimize_scalar(
        lambda x: -objective(x), bounds=(low, high), options={"xatol": 1e-9}
    )
    return found.x, -found.fun


def crra(economy, amount):
    return amount ** (1 - economy.risk_aversion) / (1 - economy.risk_aversion)


def fair_premium(economy, deductible, coinsurance, maximum):
    bills = np.linspace(0, 20, 20_001)
    own = np.minimum(np.minimum(bills, deductible + coinsurance * (bills - deductible)), maximum)
    density = economy.sickness_probability * stats.expon.pdf(bills, scale=economy.bill)
    return integrate.trapezoid((bills - own) * density, bills)


def worth_of_a_claim(economy, coinsurance):
    def best(wealth, price):
        def felt(care):
            health = economy.health_weight * crra(economy, economy.care_efficiency * care)
            return crra(economy, wealth - price * care) + health

        return peak(felt, 0, wealth / price)

    care, value = best(1, coinsurance)
    gift = optimize.brentq(lambda cash: best(1 + cash, 1)[1] - value, 0, 5)
    return gift / ((1 - coinsurance) * care)


def market(economy):
    risks, premium = np.linspace(0, 2 * economy.sickness_probability, 50_001), 0
    bare = risks * crra(economy, 1 - economy.bill) + (1 - risks) * crra(economy, 1)
    for _ in range(100):
        buys = crra(economy, 1 - premium) > bare
        premium = (1 + economy.insurance_markup) * economy.bill * risks[buys].mean()
    return premium, buys.mean()


def long_contract(economy, later_wage):
    weights = np.array([1, economy.sickness_probability, 1 - economy.sickness_probability])
    alone = np.array([1, later_wage - economy.bill, later_wage])
    return optimize.minimize(
        lambda amounts: -weights @ crra(economy, amounts),
        alone,
        bounds=[(0.1, None), (alone[1], None), (alone[2], None)],
        constraints={"type": "eq", "fun": lambda amounts: weights @ (amounts - alone)},
        tol=1e-13,
    ).x


EFFORTS = np.linspace(0, 0.95, 19_001)
COSTS = EFFORTS**2 / (1 - EFFORTS)


def odds(economy):
    baseline = np.array([[economy.recovery], [economy.staying_well]])
    return 1 - (1 - baseline) * (1 - economy.effort_scale * EFFORTS)


def search_effort(economy, value):
    later = odds(economy) * value[1] + (1 - odds(economy)) * value[0]
    options = economy.discount * later - economy.effort_cost * COSTS
    return options.argmax(axis=1), options.max(axis=1)


def best_effort(economy, gap):
    return EFFORTS[search_effort(economy, [0, gap])[0]]


def search_life(economy, consumption):
    value, choices = np.zeros(2), np.zeros(consumption.shape, dtype=int)
    for period in reversed(range(len(consumption))):
        choices[period], later = search_effort(economy, value)
        value = later - 1 / consumption[period]
    return choices


def effort_path(economy, consumption):
    return EFFORTS[search_life(economy, consumption)]


def share_well(economy, bonus, periods):
    shares = np.ones(periods)
    for _ in range(8):
        well = shares + (1 - shares) * (economy.sick_output + bonus)
        choices = search_life(economy, np.c_[well - bonus, well])
        for t in range(1, periods):
            shares[t] = odds(economy)[[0, 1], choices[t - 1]] @ [1 - shares[t - 1], shares[t - 1]]
    return shares


def planner_and_bonus(economy):
    well = odds(economy)[1]
    output = well + (1 - well) * economy.sick_output
    best = np.argmax(-economy.effort_cost * COSTS - economy.discount / output)
    bonus = optimize.brentq(lambda b: share_well(economy, b, 2)[1] - well[best], 0, 0.6, xtol=1e-5)
    return EFFORTS[best], bonus


def counted_chain(economy, error):
    shares, pairs = np.linalg.matrix_power(economy.chain(), 200)[0], np.zeros((2, 2))
    for now, later, slip, next_slip in np.ndindex(2, 2, 2, 2):
        slips = np.prod([error if each else 1 - error for each in (slip, next_slip)])
        pairs[now ^ slip, later ^ next_slip] += shares[now] * economy.chain()[now, later] * slips
    return (pairs.T / pairs.sum(axis=1)).T


def consumption_rule(economy, assets):
    grid, gross = 5 * np.linspace(0, 1, 301) ** 2, 1 + economy.interest_rate
    spent = cash = gross * grid + np.array([[1 - economy.yearly_bill], [1]])
    for _ in range(120):
        low, high = np.zeros_like(cash), cash
        for _ in range(22):
            middle = (low + high) / 2
            later = np.array([np.interp(cash - middle, grid, row) for row in spent])
            wanted = economy.discount * gross * np.einsum("hk,kha->ha", economy.chain(), later**-2)
            low, high = np.where(middle**-2 > wanted, (middle, high), (low, middle))
        spent = high
    return [np.interp(assets, grid, row) for row in spent]


def stationary(economy, grid, saving):
    mass = np.full(saving.shape, 1 / saving.size)
    for _ in range(1000):
        landed = np.zeros((2, len(grid) + 1))
        for health, point in np.ndindex(saving.shape):
            below, upper = divmod(np.interp(saving[health, point], grid, range(len(grid))), 1)
            landed[health, int(below)] += mass[health, point] * (1 - upper)
            landed[health, int(below) + 1] += mass[health, point] * upper
        mass = economy.chain().T @ landed[:, :-1]
    return mass


def saving_jump(economy):
    low, high = 0.1, 10
    for _ in range(25):
        cash = (low + high) / 2
        saving = np.arange(0, cash - 0.01, 1e-4)
        later = (1 + economy.interest_rate) * saving + 1
        sick = np.maximum(later - economy.large_bill, economy.consumption_floor)
        expected = (1 - economy.onset) / later + economy.onset / sick
        best = np.argmin(1 / (cash - saving) + economy.discount * expected)
        if sick[best] > economy.consumption_floor:
            high, above = cash, saving[best]
        else:
            low = cash
    return high, above


def tax_break(result):
    from hemodels.jeske_kitao import POLICIES, budget, states, take_up

    model, prices = states.build(result.economy, result.grid), result.prices
    now, without = (
        budget.build_budget(model, POLICIES[name], prices, prices.interest_rate).group.income_tax
        for name in ("benchmark", "1-A")
    )
    saved = result.distribution * result.decisions.group * (without - now) * result.economy.dollars
    by_bin = saved[:30].reshape(6, 5, -1).sum(axis=(0, 2)) / result.distribution[:30].sum()
    return by_bin / take_up(result, "income")["population"]


def capped_break(economy):
    from hemodels import jeske_kitao

    class Capped(jeske_kitao.Policy):
        def deductions(self, purchase):
            excess = max(purchase.premium - economy.cap, 0) if purchase.group else 0
            return tuple(each - excess for each in super().deductions(purchase))

    base = benchmark(economy)  # noqa: F821 (the notebook defines it)
    found = jeske_kitao.solve(base.economy, Capped(), guess=base.prices).moments
    return [found.group_premium_dollars, found.take_up_group, found.proportional_tax]


def crowding_out(economy, voucher):
    alpha, bill = economy.capital_share, economy.old_bill

    def follow(capital, share, periods):
        for _ in range(periods):
            means, gross = (
                (1 - alpha) * capital**alpha - share * bill,
                alpha / capital ** (1 - alpha),
            )
            owed = (1 - share) * bill

            def felt(saving, means=means, gross=gross, owed=owed):
                return np.log(means - saving) + economy.discount * np.log(gross * saving - owed)

            capital = peak(felt, owed / gross, means)[0]
        return capital

    before = follow(0.5, 0, 30)
    return [100 * (follow(before, voucher, periods) / before - 1) for periods in (1, 30)]


def last_to_cut_hours(economy, limit):
    power, low, high = 1 + 1 / economy.elasticity, 0.1, 3
    for _ in range(25):
        wage, earnings = (low + high) / 2, limit * np.arange(40_000) / 10_000
        felt = earnings - (earnings / wage) ** power / power
        stays = (felt + economy.medicaid_value * (np.arange(40_000) <= 10_000)).argmax() <= 10_000
        low, high = (wage, high) if stays else (low, wage)
    return earnings[felt.argmax()]


def mean_over_income(economy, function, low, high):
    spread = economy.income_dispersion
    incomes = np.linspace(low, high, 1001)
    density = stats.lognorm.pdf(incomes, spread, scale=np.exp(-(spread**2) / 2))
    return integrate.simpson(function(incomes) * density, x=incomes)


def loan_price(economy, debt, coinsurance):
    def lost(owed):
        kept = economy.recovery * economy.penalty / owed
        return mean_over_income(economy, lambda y: 1 - kept * y, 0, owed / economy.penalty)

    risk = economy.emergency_probability
    loss = (1 - risk) * lost(debt) + risk * lost(debt + coinsurance * economy.bill)
    return (1 - loss) / (1 + economy.interest_rate)


def loan_rate(economy, needed, coinsurance):
    debt = needed
    for _ in range(40):
        debt = needed / loan_price(economy, debt, coinsurance)
    return debt / needed - 1


def incidence(economy, limit):
    bill, edge = economy.bill, min(limit, economy.bill / economy.penalty)
    patients = mean_over_income(economy, lambda y: np.minimum(bill, economy.penalty * y), 0, limit)
    unpaid = mean_over_income(
        economy, lambda y: bill - economy.recovery * economy.penalty * y, 0, edge
    )
    return np.array([patients, unpaid]) / mean_over_income(economy, lambda y: bill, 0, limit)


def prevention(economy, income):
    spent = np.linspace(0, 0.5, 20_001)
    risk = economy.emergency_probability * np.exp(-economy.prevention_efficiency * spent)
    left = max(income - economy.bill, (1 - economy.penalty) * income), income - economy.bill
    later = [risk / each + (1 - risk) / income for each in left]
    return [spent[np.argmin(1 / (income - spent) + economy.discount * each)] for each in later]
