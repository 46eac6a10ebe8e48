"""Point the Binder and source buttons at this repository, or leave them out if it has no address.

The address is HEMODELS_REPOSITORY if that is set, and otherwise the git remote "origin".
"""

import os
import re
import subprocess
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

# Any user name or token before the host is dropped, so that it never reaches a page.
ADDRESS = re.compile(
    r"(?:(?:https?|ssh|git)://)?(?:[^/@]+@)?(github\.com|gitlab\.com)[:/]"
    r"([\w.-]+/[\w.-]+?)(?:\.git)?/?"
)


def public_address(remote: str) -> str | None:
    found = ADDRESS.fullmatch(remote.strip())
    return f"https://{found[1]}/{found[2]}" if found else None


def repository(root: Path) -> str | None:
    if setting := os.environ.get("HEMODELS_REPOSITORY"):
        if address := public_address(setting):
            return address
        raise ConfigError("HEMODELS_REPOSITORY must look like https://github.com/OWNER/NAME")
    try:
        command = ["git", "-C", str(root), "remote", "get-url", "origin"]
        return public_address(subprocess.run(command, capture_output=True, text=True).stdout)
    except FileNotFoundError:
        return None


def set_buttons(app: Sphinx) -> None:
    address = repository(Path(app.srcdir))
    options = app.config.html_theme_options
    options.update(
        repository_url=address or "", repository_branch="main", use_repository_button=bool(address)
    )
    binder = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    options["launch_buttons"] = binder if address else {}


def setup(app: Sphinx) -> None:
    app.connect("config-inited", lambda app, _config: set_buttons(app))
