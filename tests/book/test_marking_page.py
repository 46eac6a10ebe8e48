"""The instructor's marking page, in a browser with no network."""

import json
from base64 import b64encode
from io import BytesIO

from PIL import Image

from hemodels.homework.__main__ import main
from hemodels.homework.handouts import student_copy
from hemodels.homework.masters import read_master

HTML = (
    '<b id="mine">bold</b><img src=x onerror="document.title=1"><script>document.title=1</script>'
)
ANSWER = r"""It costs $5 or $10, and $u'(c) = \beta R\, u'(c')$ when $a < b$, so
$$\frac{\partial m}{\partial \rho} < 0.$$
$\href{https://example.org}{link} \require{html}$
![my graph](data:image/png;base64,PICTURE)
"""


def test_tex_and_pictures_show_and_html_stays_text(tab, root, tmp_path):
    master = root / "tests/homework/small.md"
    Image.new("RGB", (120, 40), "teal").save(picture := BytesIO(), "png")
    notebook = student_copy(read_master(master, 1))
    (cell,) = (each for each in notebook.cells if each.id == "q3_why")
    cell.source = ANSWER.replace("PICTURE", b64encode(picture.getvalue()).decode()) + HTML
    (folder := tmp_path / "submissions").mkdir()
    (folder / "work.ipynb").write_text(json.dumps(notebook))
    main(["grade", str(master), str(folder), "--seed", "1", "--output", str(tmp_path / "out")])

    tab.goto((tmp_path / "out/small.html").as_uri())
    tab.evaluate("() => MathJax.startup.promise")
    answer = tab.locator("p", has_text="It costs $5 or $10, and")
    assert answer.locator("mjx-container > svg").count() == 4
    assert answer.locator("mjx-container[display] [data-mml-node=mfrac]").count() == 1
    assert tab.evaluate("[...document.images].map(each => each.naturalWidth)") == [120]
    assert HTML in answer.inner_text() and tab.locator("#mine, a").count() == 0
    assert tab.title().startswith("Written answers") and tab.problems == []
