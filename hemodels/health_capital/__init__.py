"""The household with health capital that ``vouchers`` and ``aca`` share. Not a public interface.

An economy describes each age as a ``Stage``. At that age a household solves

    V(kind, insurance, h₋₁, a) = max  w·u(Q) + (1 − w)·E V′(kind′, insurance′, h, a′),

where w is the age's weight in the rest of life, and the standard of living Q rises with health h
and falls with the outlay on medical bills and next period's assets a′. There is one file for each
of three nested choices:

- ``options``: which insurance to buy and whether to work, or to fall back on the floor;
- ``treatment``: for one option, how much health to buy;
- ``saving``: for one option and one level of health, a′.

``continuation`` takes the expectation, and ``lookups`` tabulates utility. ``household`` runs the
three choices over all states, and ``distribution`` moves people forward.
"""
