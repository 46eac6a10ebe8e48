import json
import re

import IPython.display
import pandas as pd
import pytest

from hemodels.display import canvas, explore, show, show_source, show_table

HOSTILE = '</script><img src=x onerror="alert(1)">'


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.delenv("HEMODELS_STATIC", raising=False)
    items = []
    monkeypatch.setattr(IPython.display, "display", lambda item, **_: items.append(item))
    return items


@pytest.fixture
def site(shown, monkeypatch):
    monkeypatch.setenv("HEMODELS_STATIC", "1")
    return shown


def plot(slope=2, title=""):
    if slope < 0:
        raise ValueError("slope must be <positive>")
    figure, axes = canvas()
    axes.plot([0, 1], [0, slope])
    axes.set(ylim=(0, 3), title=title)
    return figure


def test_the_site_gets_a_frame_for_every_position_and_text_stays_text(site):
    explore(plot, slope=[1, 2, 3], title=["a", HOSTILE], caption=HOSTILE, alt=HOSTILE)
    html = site[0]["text/html"]
    data = json.loads(re.search(r'application/json">(.*?)</script>', html)[1])
    assert len(set(data["frames"])) == 6
    assert data["labels"] == [["1", "2", "3"], ["a", HOSTILE]]
    assert 'max="2" value="1"' in html
    assert f'<img src="{data["frames"][2]}"' in html
    assert "<img src=x" not in html


def test_a_live_slider_redraws_and_shows_errors(shown):
    explore(plot, slope=[-1, 1, 2])
    slider, view = shown[0].children
    first = view.value
    slider.value = 1
    assert view.value != first and "<img" in view.value
    slider.value = 0
    assert "slope must be &lt;positive&gt;" in view.value


@pytest.mark.parametrize(
    ("sliders", "error", "message"),
    [
        ({}, ValueError, "at least one slider"),
        ({"slope": []}, ValueError, "slope needs a list"),
        ({"slope": 3}, ValueError, "slope needs a list"),
        ({"slop": [1]}, TypeError, "slop"),
        ({"slope": range(100)}, ValueError, "100 combinations"),
    ],
)
def test_bad_sliders_are_explained(site, sliders, error, message):
    with pytest.raises(error, match=message):
        explore(plot, **sliders)


def test_a_plot_that_returns_nothing_is_explained(shown):
    with pytest.raises(TypeError, match="matplotlib Figure, not NoneType"):
        explore(lambda slope: None, slope=[1])


def test_captions_tables_and_source_are_escaped(shown):
    show(plot(), caption=HOSTILE, alt=HOSTILE)
    show_table(pd.DataFrame({"note": [HOSTILE + "long " * 50]}), folded=HOSTILE)
    show_source(plot)
    assert not any("<img src=x" in item["text/html"] for item in shown)
    assert shown[1]["text/html"].count("long") == 50
    assert "&lt;positive&gt;" in shown[2]["text/html"]
