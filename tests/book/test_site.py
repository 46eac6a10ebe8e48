"""The built site, as a reader with no network sees it."""

import re
from urllib.parse import unquote, urlparse

import jupytext

# What sticks out of the screen, unless it sits in a box that scrolls and is itself on the screen.
CUT_OFF = """() => [...document.querySelectorAll("article *")].filter(element => {
  const box = element.getBoundingClientRect();
  if (!box.width || (box.right <= innerWidth + 1 && box.left >= -1)) return false;
  if (element.closest("mjx-assistive-mml")) return false;
  for (let up = element.parentElement; up.tagName !== "ARTICLE"; up = up.parentElement)
    if (["auto", "scroll"].includes(getComputedStyle(up).overflowX)) return false;
  return true;
}).map(element => element.outerHTML.slice(0, 100))"""

# A box that scrolls sideways, and that the keyboard cannot focus.
OUT_OF_REACH = """() => [...document.querySelectorAll("article :is(div, pre, mjx-container)")]
  .filter(box => box.checkVisibility() && box.scrollWidth > box.clientWidth + 1
    && ["auto", "scroll"].includes(getComputedStyle(box).overflowX) && box.tabIndex < 0)
  .map(box => box.outerHTML.slice(0, 100))"""

PROSE = """() => {
  const copy = document.querySelector("article").cloneNode(true);
  copy.querySelectorAll("mjx-container, pre, code, script, style").forEach(each => each.remove());
  return copy.textContent;
}"""


def visit(tab, site, name):
    tab.goto(f"{site}/{name}.html", wait_until="networkidle")
    # On a busy machine a long page is still being typeset when the network falls idle.
    tab.wait_for_function("!document.querySelector('article .math:not(:has(mjx-container))')")
    tab.evaluate("() => window.MathJax?.startup?.promise")


def unfold(tab):
    tab.evaluate("() => document.querySelectorAll('details').forEach(each => each.open = true)")
    tab.evaluate(
        "() => document.querySelectorAll('.toggle-hidden').forEach("
        "each => each.classList.remove('toggle-hidden'))"
    )


def test_a_page_is_whole_offline_and_on_a_phone(tab, site, root, name):
    assert (root / f"_build/html/{name}.html").stat().st_size < 2_000_000
    tab.set_viewport_size({"width": 360, "height": 740})
    visit(tab, site, name)
    unfold(tab)
    assert re.findall(r"\\[a-zA-Z(\[]+|\$[^\s\d]|\{(?:eval|eq|cite)\}", tab.evaluate(PROSE)) == []
    assert tab.locator("mjx-merror, article img:not([alt]), article img[alt='']").count() == 0
    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert tab.evaluate(CUT_OFF) == []
    tab.wait_for_function(f"({OUT_OF_REACH})().length === 0", timeout=5000)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    for link in tab.eval_on_selector_all("a[href]", "links => links.map(each => each.href)"):
        if link.startswith(site):
            assert (root / "_build/html" / unquote(urlparse(link).path[1:])).exists(), link
    assert tab.problems == []


def test_every_slider_moves_its_figure(tab, site, chapter):
    visit(tab, site, chapter)
    boxes = tab.locator(".hemodels-explore").all()
    assert boxes
    for box in boxes:
        for slider in box.locator("input").all():
            slider.press("Home")
            before = box.locator("img").get_attribute("src"), box.inner_text()
            slider.press("End")
            assert box.locator("img").get_attribute("src") != before[0]
            assert box.inner_text() != before[1]
    assert tab.problems == []


def test_a_chapter_has_maths_and_four_folded_executed_solutions(tab, site, chapter):
    visit(tab, site, chapter)
    assert tab.locator("mjx-container").count() > 10
    exercises = tab.locator("#exercises .exercise").count()
    assert exercises >= 4
    assert tab.locator("#exercises .solution.toggle-hidden").count() == exercises
    assert tab.locator("#exercises details:not([open]) .cell_output").count() == exercises


def test_a_chapter_downloads_as_a_plain_notebook(site, root, chapter):
    built = root / "_build/html"
    assert f"_sources/{chapter}.ipynb" in (built / f"{chapter}.html").read_text(encoding="utf-8")
    cells = jupytext.read(built / f"_sources/{chapter}.ipynb").cells
    source = jupytext.read(root / f"{chapter}.md").cells
    code = [each.source for each in cells if each.cell_type == "code"]
    # A site with an address has one cell more, which installs the package.
    assert code[int("%pip install" in code[0]) :] == [
        each.source for each in source if each.cell_type == "code"
    ]
    prose = "\n".join(each.source for each in cells if each.cell_type == "markdown")
    assert re.findall(r"```\{|\{[a-z:]+\}`|\$\$ \(|\.md[)#]", prose) == []


def test_search_works_offline(tab, site):
    tab.goto(f"{site}/search.html?q=reclassification")
    tab.locator("#search-results a", has_text="Static contracts").first.wait_for()
    assert tab.problems == []


def test_the_menu_opens_on_a_phone(tab, site):
    tab.set_viewport_size({"width": 360, "height": 740})
    visit(tab, site, "book/welcome")
    tab.locator(".bd-header-article .primary-toggle").click()
    tab.locator(".bd-sidebar-primary a", has_text="Who buys insurance").click()
    tab.wait_for_url("**/who_buys_insurance.html")
    assert tab.problems == []


def test_each_numbered_figure_has_its_files_and_each_mention_its_target(tab, site, root, chapter):
    visit(tab, site, chapter)
    figures = tab.locator("figure:has(strong[id^='figure-'])")
    assert figures.count() >= 3
    for kind, opening in [("svg", b"<?xml"), ("pdf", b"%PDF")]:
        links = figures.locator(f"a[download$='.{kind}']").evaluate_all("a => a.map(a => a.href)")
        assert len(links) == figures.count()
        for link in links:
            assert (root / "_build/html" / urlparse(link).path[1:]).read_bytes().startswith(opening)
    mentions = tab.locator("article a:is([href^='#figure-'], [href^='#table-'])")
    assert mentions.count() >= figures.count()
    for target in set(mentions.evaluate_all("a => a.map(a => a.hash)")):
        assert tab.locator(target).count() == 1, target


def test_a_download_keeps_the_sites_numbers_and_lists_its_references(tab, site, root):
    page = "book/general_equilibrium/employer_insurance"
    visit(tab, site, page)
    cells = jupytext.read(root / f"_build/html/_sources/{page}.ipynb").cells
    prose = "\n".join(each.source for each in cells if each.cell_type == "markdown")
    on_site = re.findall(r"\d+\.\d+", " ".join(tab.locator(".eqno").all_text_contents()))
    assert on_site and re.findall(r"\\tag\{(.+?)\}", prose) == on_site
    algorithm = tab.locator(".algorithm .caption-number").inner_text().strip()
    assert f"**{algorithm}: " in prose and f"follows {algorithm} " in " ".join(prose.split())
    assert "Aiyagari (1994)" in prose and "Uninsured Idiosyncratic Risk" in cells[-1].source
    assert "Tauchen" not in cells[-1].source
