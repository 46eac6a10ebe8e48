"""Why rows of the ledger differ, and what we tried."""

NOTES = {
    "fit": (
        "Seven fitted inputs cannot meet 18 targets at once, and the fit gives these up. It has "
        "several local optima: one with a larger health shock and nearly harmless emergencies "
        "comes closer on the variation of spending, its correlation with consumption and "
        "individual take-up, but misses bankruptcy and leaves four inputs on their bounds. Other "
        "entrants' cover, other health pools and no mark-up did not close the gaps."
    ),
    "debt": (
        "Our benchmark lends to high wages and shuts out low ones, so it has a tenth of the "
        "printed debt. A slower clearing of records, a smaller expense shock, smaller or more "
        "skewed bills and the printed dispersion of wages all leave it there. A harsher penalty "
        "raises debt only by making default rare. Dividing by a period's earnings instead of a "
        "year's widens the gap."
    ),
    "filings": (
        "Entrants have no assets and little cover, and a bad record costs a low earner little, so "
        "most who will ever file do so at once."
    ),
    "untargeted": (
        "Not fitted. These depend on the unpublished emergency bills and health shocks, which the "
        "targets pin down only weakly. Our spread of earnings is also below the paper's, which "
        "narrows that of consumption."
    ),
    "bequest": (
        "Ours is all that the dead leave, shared among the living, which the goods market "
        "confirms. We found no reading that gives the printed sum."
    ),
    "spending": (
        "They are healthier, as in the paper, and so have smaller shocks to repair. That "
        "outweighs their extra prevention at most ages."
    ),
    "medicaid": (
        "Our curves flatten where the paper's fall, because moving workers from group plans to "
        "Medicaid uses no goods. Neither the asset test, the largest shock nor a recalibration "
        "changes that. Freezing the wage deduction, which wastes goods, gives a hump."
    ),
}
