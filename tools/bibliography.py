"""Write the bibliography page's list from book/references.bib.

The list is plain Markdown because JupyterLab, where citations also lead to it, runs no directive.
"""

import re
from pathlib import Path

from pybtex.database import parse_file
from pybtex.style.formatting.plain import Style

BOOK = Path(__file__).parents[1] / "book"
PAGE = BOOK / "reference/bibliography.md"
MARK = "<!-- `python tools/bibliography.py` writes the list below from book/references.bib. -->"


def page() -> str:
    entries = Style().format_bibliography(parse_file(BOOK / "references.bib", encoding="utf-8"))
    # pybtex escapes every period and hyphen, which makes the source hard to read.
    texts = (re.sub(r"\\([-.()])", r"\1", each.text.render_as("markdown")) for each in entries)
    items = [f"- {' '.join(text.split())}" for text in texts]
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return "\n".join([introduction + MARK, "", *items, ""])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
