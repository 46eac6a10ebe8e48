"""Rules that keep a chapter readable in JupyterLab."""

import ast
import re
import symtable

import jupytext


def test_no_later_cell_rebinds_a_name_that_the_prose_quotes(root, name):
    quoted = set()
    for cell in jupytext.read(root / f"{name}.md").cells:
        if cell.cell_type == "markdown":
            for expression in re.findall(r"\{eval\}`(.+?)`", cell.source):
                quoted |= {n.id for n in ast.walk(ast.parse(expression)) if isinstance(n, ast.Name)}
        elif cell.cell_type == "code":
            symbols = symtable.symtable(cell.source, name, "exec").get_symbols()
            assert not quoted & {each.get_name() for each in symbols if each.is_assigned()}


def test_every_equation_is_labelled_and_no_cite_role_is_used(root, name):
    text = (root / f"{name}.md").read_text(encoding="utf-8")
    assert len(re.findall(r"^\$\$$", text, re.M)) == len(re.findall(r"^\$\$ \(", text, re.M))
    assert "{cite" not in text
