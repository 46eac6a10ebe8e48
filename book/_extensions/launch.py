"""Point the Binder, Colab and source buttons at this repository, if it has an address.

The address is HEMODELS_REPOSITORY if that is set, and otherwise the git remote "origin".
"""

import os
import re
import subprocess
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

# Any user name or token before the host is dropped, so that it never reaches a page.
ADDRESS = re.compile(
    r"(?:(?:https?|ssh|git)://)?(?:[^/@]+@)?(github\.com|gitlab\.com)[:/]"
    r"([\w.-]+/[\w.-]+?)(?:\.git)?/?"
)
# tools/publish_notebooks.sh fills this branch.
COLAB = "https://colab.research.google.com/github/{repository}/blob/colab-notebooks/{page}.ipynb"


def git(root: Path, *arguments: str) -> str:
    """Return what git prints, or nothing if it fails or is not installed."""
    try:
        done = subprocess.run(["git", "-C", root, *arguments], capture_output=True, text=True)
    except FileNotFoundError:
        return ""
    return "" if done.returncode else done.stdout.strip()


def public_address(remote: str) -> str | None:
    found = ADDRESS.fullmatch(remote.strip())
    return f"https://{found[1]}/{found[2]}" if found else None


def repository(root: Path) -> str | None:
    if setting := os.environ.get("HEMODELS_REPOSITORY"):
        if address := public_address(setting):
            return address
        raise ConfigError("HEMODELS_REPOSITORY must look like https://github.com/OWNER/NAME")
    return public_address(git(root, "remote", "get-url", "origin"))


def set_buttons(app: Sphinx) -> None:
    address = repository(Path(app.srcdir))
    options = app.config.html_theme_options
    options.update(
        repository_url=address or "", repository_branch="main", use_repository_button=bool(address)
    )
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = binder if address else {}


def add_colab(app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    """The theme's own button would send Colab the MyST source, which it cannot read."""
    host, _, name = app.config.html_theme_options["repository_url"].partition("github.com/")
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons" and host == "https://":
            group["buttons"].append(
                {
                    "type": "link",
                    "text": "Colab",
                    "tooltip": "Launch on Colab",
                    "icon": "_static/images/logo_colab.png",
                    "url": COLAB.format(repository=name, page=page),
                }
            )


def setup(app: Sphinx) -> None:
    app.connect("config-inited", lambda app, _config: set_buttons(app))
    # The theme makes its buttons at priority 501.
    app.connect("html-page-context", add_colab, priority=502)
