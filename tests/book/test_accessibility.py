"""What axe-core finds in each theme, and the sliders without a mouse."""

from pathlib import Path

import pytest

# Only the rules about colour can come out differently in the second theme.
THEMES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}

AUDIT = """async ([theme, options]) => {
  document.documentElement.dataset.theme = theme;
  document.querySelectorAll("article details").forEach(each => each.open = true);
  document.querySelectorAll(".toggle-hidden")
    .forEach(each => each.classList.remove("toggle-hidden"));
  await new Promise(done => setTimeout(done, 100));
  const {violations} = await axe.run({resultTypes: ["violations"], ...options});
  return violations.flatMap(rule => rule.nodes
    .filter(node => ["serious", "critical"].includes(node.impact))
    .map(node => `${theme}, ${rule.id}: ${node.html.slice(0, 100)} ${node.failureSummary}`));
}"""


@pytest.fixture(scope="session")
def axe(unavailable):
    try:
        from axe_playwright_python.base import AXE_SCRIPT
    except ImportError:
        unavailable("axe-playwright-python is missing: install requirements-dev.txt")
    return AXE_SCRIPT


def serious_faults(tab, address, axe):
    tab.add_init_script(path=Path(__file__).with_name("thin_out.js"))
    tab.goto(address)
    tab.evaluate("() => window.MathJax?.startup?.promise")
    # Otherwise axe would measure colours half way through a fade.
    tab.add_style_tag(content="* { animation: none !important; transition: none !important; }")
    tab.evaluate(axe)
    return [fault for theme in THEMES.items() for fault in tab.evaluate(AUDIT, list(theme))]


def test_axe_finds_nothing_serious(tab, site, axe, name):
    assert serious_faults(tab, f"{site}/{name}.html", axe) == []


def test_axe_finds_nothing_serious_in_the_search_page(tab, site, axe):
    assert serious_faults(tab, f"{site}/search.html?q=reclassification", axe) == []


def test_the_keyboard_reaches_and_moves_a_slider(tab, site):
    tab.goto(f"{site}/book/small_models/who_buys_insurance.html")
    box = tab.locator(".hemodels-explore")
    box.get_by_role("slider", name="risk spread").focus()
    tab.keyboard.press("Tab")
    before = box.locator("img").get_attribute("src")
    tab.keyboard.press("ArrowRight")
    markup = box.get_by_role("slider", name="insurance markup")
    assert markup.get_attribute("aria-valuetext") == "0.3"
    assert markup.evaluate("slider => getComputedStyle(slider).outlineStyle") != "none"
    assert box.locator("img").get_attribute("src") != before
