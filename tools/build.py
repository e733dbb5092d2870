"""Build the book afresh, running every notebook. A warning or a broken reference is an error."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from jupyter_book.sphinx import build_sphinx

from pages import ROOT, fix_environment


def build(source: Path, site: Path, jobs: int = 1) -> bool:
    """Write the site, and return whether it built without a warning."""
    fix_environment()
    shutil.rmtree(site, ignore_errors=True)
    # Nothing is kept between builds, so no page can outlive a change to the library.
    with tempfile.TemporaryDirectory() as doctrees:
        status = build_sphinx(
            source,
            site,
            noconfig=True,
            path_config=source / "_config.yml",
            confoverrides={
                "external_toc_path": str(source / "_toc.yml"),
                "latex_individualpages": False,
                "nitpicky": True,
            },
            doctreedir=doctrees,
            warningiserror=True,
            keep_going=True,
            quiet=True,
            jobs=jobs,
        )
    return status == 0


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("Running the notebooks and building the book...", flush=True)
    if not build(ROOT, ROOT / "_build" / "html", jobs=os.cpu_count() or 1):
        return 1
    print("The book is in _build/html/index.html")
    return 0


if __name__ == "__main__":
    sys.exit(main())
