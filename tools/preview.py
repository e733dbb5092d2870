"""Build one page, list its faults, and photograph it in slices."""

import argparse
import re
import shutil
import sys
import tempfile
from pathlib import Path

import nbformat
from playwright.sync_api import Page

from browser import PHONE, WIDE, chromium, serve, unfold, visible_faults, visit
from build import build
from pages import ROOT, page_names

VIEWS = {
    "light": (WIDE, False),
    "dark": (WIDE, True),
    "phone": (PHONE, False),
    "phone-dark": (PHONE, True),
}
SLICE = 1500  # pixels


def outline(name: str) -> str:
    """Return another page's headings alone, which is enough to check the links to it."""
    text = ""
    if (path := ROOT / f"{name}.md").exists():
        text = path.read_text(encoding="utf-8")
    elif (path := ROOT / f"{name}.ipynb").exists():
        cells = nbformat.read(path, 4).cells
        text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    text = re.sub(r"(?ms)^```.*?^```", "", text)
    return (
        "\n\n".join(re.findall(r"(?m)^#+ .*|^\([\w-]+\)=$(?=\s+#)", text)) or f"# {Path(name).name}"
    )


def stage(folder: Path, name: str, page: Path) -> None:
    """Lay out a book in which this file is the named page, and the others are outlines."""
    for setting in ["_config.yml", "_toc.yml"]:
        shutil.copy(ROOT / setting, folder)
    for tree in ["tools", "book/_static"]:
        shutil.copytree(ROOT / tree, folder / tree)
    for other in page_names():
        path = folder / other
        path.parent.mkdir(parents=True, exist_ok=True)
        if other == name:
            shutil.copy(page, path.with_suffix(page.suffix))
        elif (ROOT / f"{other}.md").exists() or (
            "reference" in other and not re.search("scorecard|corrections", other)
        ):
            path.with_suffix(".md").write_text(outline(other), encoding="utf-8")
        else:
            notebook = nbformat.v4.new_notebook(
                cells=[nbformat.v4.new_markdown_cell(outline(other))],
                metadata={"mystnb": {"execution_mode": "off"}},
            )
            nbformat.write(notebook, path.with_suffix(".ipynb"))


def save_slices(page: Page, output: Path, view: str) -> None:
    for old in output.glob(f"{view}-[0-9]*.png"):
        old.unlink()
    page.add_style_tag(content="#pst-back-to-top { display: none !important }")
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
    box = page.locator("article").bounding_box()
    assert box is not None
    tops = range(0, int(box["y"] + box["height"]), SLICE)
    for number, top in enumerate(tops, 1):
        page.screenshot(
            path=output / f"{view}-{number:02}.png",
            clip={"x": box["x"], "y": top, "width": box["width"], "height": SLICE + 30},
            full_page=True,
        )
    print(f"{output / view}-01.png to {view}-{len(tops):02}.png")


def photograph(output: Path, name: str, views: list[str], folded: bool) -> list[str]:
    """Save the page's column in slices, and return its faults."""
    found = []
    with serve(output / "html") as site, chromium() as browser:
        for view in views:
            with visit(browser, site, f"{name}.html", *VIEWS[view]) as (page, faults):
                if not folded:
                    unfold(page)
                found += faults + visible_faults(page)
                save_slices(page, output, view)
    return list(dict.fromkeys(found))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="for example book/papers/singh.ipynb")
    parser.add_argument("--output", type=Path, default=ROOT / "_build" / "preview")
    parser.add_argument("--views", nargs="*", choices=VIEWS, default=["light"])
    parser.add_argument("--folded", action="store_true", help="leave the folds closed")
    arguments = parser.parse_args()
    names = [name for name in page_names() if Path(name).name == arguments.page.stem]
    if not names or not arguments.page.is_file():
        parser.error(f"{arguments.page} is not a page of _toc.yml")
    with tempfile.TemporaryDirectory() as folder:
        stage(Path(folder), names[0], arguments.page)
        clean = build(Path(folder), arguments.output.resolve() / "html")
    if not (arguments.output / "html" / f"{names[0]}.html").exists():
        return 1
    faults = photograph(arguments.output, names[0], arguments.views, arguments.folded)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 0 if clean and not faults else 1


if __name__ == "__main__":
    sys.exit(main())
