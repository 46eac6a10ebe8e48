"""Bad panels and bad options get a message that names the offender."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from hemodels import estimate_transitions

PANEL = pd.DataFrame(
    {"id": list("aabbcc"), "year": [2004, 2005] * 3, "wage": [1, 2, 2, 1, 1, 1], "w": 1.0}
)


def changed(name, entry, row=3):
    column = PANEL[name].astype(object)
    column[row] = entry
    return PANEL.assign(**{name: column})


@pytest.mark.parametrize(
    ("panel", "options", "message"),
    [
        (changed("year", 2004), {}, "person 'b' .* more than one row in 2004"),
        (changed("year", 2004).assign(wage=np.nan), {}, "person 'b'"),
        (changed("wage", "n/a"), {"quantiles": 2}, "column 'wage' .* row 3 has 'n/a'"),
        (changed("wage", "n/a").astype(str), {"date": "w"}, "column 'w' .*not text"),
        (changed("wage", "low"), {}, r"column 'wage' .*classes=\[...\].* 'low'"),
        (changed("wage", np.inf), {"cuts": [1]}, "'wage' must hold finite numbers"),
        (changed("wage", 1j), {"cuts": [1]}, "'wage' must hold numbers"),
        (changed("year", 2004.5), {}, "'year' must hold whole years .* 2004.5"),
        (changed("year", 20041231), {}, "'year' must hold whole years .* 20041231"),
        (changed("year", "2005-01-01"), {}, "'year' .*to_datetime"),
        (changed("w", -1), {"weight": "w"}, "'w' must hold weights .* row 3 has -1"),
        (changed("id", ["b"]), {}, "'id' must hold labels"),
        (changed("w", 0, row=2), {"weight": "w"}, "class 2 of column 'wage' is empty"),
        (PANEL.assign(w=0), {"weight": "w", "quantiles": 2}, "class 1 .* is empty"),
        (PANEL, {"cuts": [1, 5]}, "class 3 of column 'wage' is empty"),
        (PANEL, {"classes": [1, 2, "top"]}, "class 'top' .* is empty"),
        (PANEL, {"group": "id"}, "class 2 .* is empty in the group id='a'"),
        (PANEL.assign(wage=7), {"quantiles": 2}, "class 2 .*6 rows are tied"),
        (PANEL, {"classes": [1, 3]}, r"one of the classes \[1, 3\], but row 1 has 2"),
        (PANEL, {"value": "pay"}, "value='pay' is not a column; the panel has 'id', 'year'"),
        (PANEL.set_index("id"), {}, "person='id' is in the index"),
        (PANEL.rename(columns={"w": "wage"}), {}, "value='wage' names 2 columns"),
        (PANEL, {"step": 2}, "no moves"),
        (PANEL.iloc[:0], {"weight": "w"}, "no moves: of its 0 rows"),
        (PANEL.assign(wage=None), {"quantiles": 2}, "6 rows 0 are complete"),
        (pd.DataFrame({"id": 1, "year": range(200), "wage": range(200)}), {}, "200 different"),
        (PANEL, {"cuts": [1], "quantiles": 2}, "not cuts and quantiles"),
        (PANEL, {"cuts": [2, 1]}, "cuts must rise"),
        (PANEL, {"cuts": [np.nan]}, "cuts must be"),
        (PANEL, {"cuts": 3}, "cuts must be a list"),
        (PANEL, {"classes": [1, 1]}, "classes must be different"),
        (PANEL, {"classes": "12"}, "classes must be a list"),
        (PANEL, {"quantiles": 2.5}, "quantiles must be"),
        (PANEL, {"quantiles": 10**6}, "quantiles must be"),
        (PANEL, {"step": 0}, "step must be"),
        (PANEL, {"seed": None}, "seed must be"),
        (PANEL, {"draws": 1}, "draws must be"),
        (PANEL, {"draws": 10**12}, "GB"),
    ],
)
def test_the_message_names_the_offender(panel, options, message):
    with pytest.raises(ValueError, match=message):
        estimate_transitions(panel, **{"person": "id", "date": "year", "value": "wage"} | options)


def test_the_panel_must_be_a_data_frame():
    with pytest.raises(TypeError, match="DataFrame, not a str"):
        estimate_transitions("panel.csv", person="id", date="year", value="wage")


def test_importing_loads_no_plotting_and_no_economy():
    code = "from hemodels import estimate_transitions, facts; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "hemodels.vouchers"} & set(loaded)
