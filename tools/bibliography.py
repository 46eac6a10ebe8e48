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
    works, items = parse_file(BOOK / "references.bib", encoding="utf-8"), []
    for entry in Style().format_bibliography(works):
        # pybtex escapes every period and hyphen, which makes the source hard to read.
        text = re.sub(r"\\([-.()])", r"\1", entry.text.render_as("markdown"))
        # A `note` is printed before the year, so our own remarks are in `annote`.
        if remark := works.entries[entry.key].fields.get("annote"):
            text += f" {remark}."
        items.append(f"- {' '.join(text.split())}")
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    return "\n".join([introduction + MARK, "", *items, ""])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
