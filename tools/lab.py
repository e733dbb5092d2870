"""Start JupyterLab at the book's first page. Arguments are passed on to it."""

import sys

from jupyterlab.labapp import LabApp

from pages import ROOT

if __name__ == "__main__":
    LabApp.launch_instance(
        [
            f"--LabApp.app_settings_dir={ROOT / 'tools' / 'lab_settings'}",
            "--LabApp.default_url=/lab/tree/book/intro.ipynb",
            str(ROOT),
            *sys.argv[1:],
        ]
    )
