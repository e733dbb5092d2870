"""Write copies of the notebooks without their solutions."""

import argparse
import copy
import re
import shutil
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from pages import ROOT, notebooks

SOLUTION = re.compile(
    r"^(?P<fence>:{3,}|`{3,})\{solution\} +(?P<label>\S+).*?^(?P=fence)[ \t]*$\n*",
    re.MULTILINE | re.DOTALL,
)


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Return a copy with no solution text, no solution code, and none of their stored values."""
    student = copy.deepcopy(notebook)
    student.cells = [c for c in student.cells if "solution" not in c.metadata.get("tags", [])]
    for cell in student.cells:
        if cell.cell_type == "markdown":
            cell.source = SOLUTION.sub("", cell.source).strip()
            stored = cell.metadata.pop("user_expressions", [])
            if kept := [value for value in stored if f"`{value['expression']}`" in cell.source]:
                cell.metadata["user_expressions"] = kept
    student.cells = [cell for cell in student.cells if cell.source]
    return student


def write_copies(folder: Path) -> list[Path]:
    """Write the copies in the book's layout, with the other pages so that links still work."""
    copies = []
    for path in [*notebooks(), *(ROOT / "book").rglob("*.md")]:
        target = folder / path.relative_to(ROOT / "book")
        target.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".md":
            shutil.copy(path, target)
        else:
            nbformat.write(without_solutions(nbformat.read(path, 4)), target)
            copies.append(target)
    return copies


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "_build" / "students")
    folder = parser.parse_args().folder
    if folder.resolve().is_relative_to(ROOT / "book"):
        parser.error("the folder must be outside book/, or the copies could replace the originals")
    print(f"Wrote {len(write_copies(folder))} notebooks without solutions to {folder}")


if __name__ == "__main__":
    main()
