"""How the time of `estimate_transitions` grows with the rows of a panel."""

import time

import numpy as np
import pandas as pd

from hemodels import estimate_transitions


def panel(rows):
    """Return four years of each person, shuffled, with groups, weights, ties and missing wages."""
    generator, people = np.random.default_rng(0), np.arange(rows) // 4
    wages = np.exp(2.5 + generator.normal(0, 0.5, rows)).round(2)
    columns = {"person": people, "year": 2004 + np.arange(rows) % 4, "age": people % 9}
    columns["wage"] = np.where(generator.random(rows) < 0.05, np.nan, wages)
    columns["weight"] = generator.uniform(1, 3, rows)
    return pd.DataFrame(columns).sample(frac=1, random_state=0)


def seconds(rows):
    """Time the dearest case: weighted quantiles, formed afresh in each of the default draws."""
    data = panel(rows)
    start = time.perf_counter()
    estimate_transitions(
        data, person="person", date="year", value="wage", group="age", weight="weight", quantiles=3
    )
    return time.perf_counter() - start


if __name__ == "__main__":
    for size in (10_000, 100_000, 1_000_000):
        print(f"{size:>9,} rows: {seconds(size):.2f} s")
