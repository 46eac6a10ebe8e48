"""A directive that tabulates each chapter's run time and memory from a CSV file."""

import csv
from pathlib import Path

import yaml
from docutils.nodes import Node
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


class ChapterCosts(SphinxDirective):
    """Takes a file with the columns chapter, seconds and gigabytes. A chapter is a file's stem."""

    required_arguments = 1

    def run(self) -> list[Node]:
        costs = Path(self.env.relfn2path(self.arguments[0])[1])
        contents = Path(self.env.srcdir, "_toc.yml")
        for path in (costs, contents):
            self.env.note_dependency(str(path))
        rows = csv.DictReader(costs.read_text(encoding="utf-8").splitlines())
        measured = {row["chapter"]: row for row in rows}
        lines = ["| Chapter | Seconds | Peak memory (GB) |", "|---|---:|---:|"]
        for part in yaml.safe_load(contents.read_text(encoding="utf-8"))["parts"]:
            for chapter in part["chapters"] if part.get("numbered") else []:
                cells = "not measured | not measured"
                if row := measured.get(Path(chapter["file"]).stem):
                    cells = f"{float(row['seconds']):.0f} | {float(row['gigabytes']):.2f}"
                lines.append(f"| {{doc}}`/{chapter['file']}` | {cells} |")
        return self.parse_text_to_nodes("\n".join(lines))


def setup(app: Sphinx) -> None:
    app.add_directive("chapter-costs", ChapterCosts)
