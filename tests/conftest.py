import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture
def run_cells(tmp_path, monkeypatch):
    """Run cells in a new kernel, going on after an error, and return the outputs of each."""
    import nbformat
    from nbclient import NotebookClient

    monkeypatch.delenv("HEMODELS_STATIC", raising=False)

    def run(*sources, **options):
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
        client = NotebookClient(notebook, timeout=300, allow_errors=True, **options)
        client.execute(cwd=tmp_path)
        return [cell.outputs for cell in notebook.cells]

    return run
