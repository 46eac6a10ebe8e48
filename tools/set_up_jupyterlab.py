"""Set up this environment's JupyterLab for the chapters. A reader's own settings still prevail."""

import json
import sys
from pathlib import Path

SETTINGS: dict[str, dict] = {
    "@jupyterlab/docmanager-extension:plugin": {
        "defaultViewers": {"markdown": "Jupytext Notebook", "myst": "Jupytext Notebook"}
    },
    "@jupyterlab/notebook-extension:tracker": {
        # A paragraph that has not been drawn when its cell runs never gets its numbers.
        "windowingMode": "none",
        # Without this, Run All does nothing, and says nothing, until the kernel has started.
        "enableKernelInitNotification": True,
    },
}
# The statement by which the Download button of Binder's image names the file that it saves.
NAMING = '.style.display="none",l.download=o,'
RENAMING = r'.style.display="none",l.download=o.replace(/\.md$/,".ipynb"),'


def merge(path: Path, settings: dict[str, dict]) -> None:
    found = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    for section, values in settings.items():
        found[section] = found.get(section, {}) | values
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(found, indent=2) + "\n", encoding="utf-8")


def mend_download_button(prefix: Path) -> None:
    """Make the button, which saves a notebook's JSON, call it .ipynb and not .md.

    It has no setting for that. A version that we cannot mend is turned off.
    """
    extension = prefix / "share/jupyter/labextensions/jupyter-offlinenotebook"
    if not extension.exists():
        return
    for script in extension.glob("static/*.js"):
        code = script.read_text(encoding="utf-8").replace(NAMING, RENAMING)
        if RENAMING in code:
            # An installer may have linked the file to a copy that other environments share.
            script.unlink()
            script.write_text(code, encoding="utf-8")
            return
    page = prefix / "etc/jupyter/labconfig/page_config.json"
    merge(page, {"disabledExtensions": {extension.name: True}})


if __name__ == "__main__":
    merge(Path(sys.prefix, "etc/jupyter/labconfig/default_setting_overrides.json"), SETTINGS)
    mend_download_button(Path(sys.prefix))
