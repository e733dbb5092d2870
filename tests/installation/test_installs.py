"""What a user installs works away from the checkout, in new environments and the C locale."""

import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from pages import ROOT, notebooks
from students import write_copies

pytestmark = pytest.mark.packaging

# Python would otherwise turn the C locale into UTF-8, and hide a file read without an encoding.
ASCII = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
PAPERS = """
from unreliable_queues.papers import cheng_tang, singh, wu_tang_yu
for paper in cheng_tang, singh, wu_tang_yu:
    assert paper.targets() and paper.corrections() and paper.equations()
"""


def run(*command, cwd=None, **variables):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    result = subprocess.run(
        command, cwd=cwd, env=environment | variables, capture_output=True, encoding="utf-8"
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install(folder, requirement):
    """Return the Python of a new environment that holds the requirement and nothing else."""
    venv.create(folder, with_pip=True)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    run(python, "-m", "pip", "install", "-c", ROOT / "constraints.txt", requirement)
    return python


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the files that git would track, so that uncommitted work is tested too."""
    folder = tmp_path_factory.mktemp("repository")
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in names.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    identity = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in [["init"], ["add", "."], [*identity, "commit", "-m", "Test"]]:
        run("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", folder, repository)
    (wheel,) = folder.glob("*.whl")
    return wheel


@pytest.fixture(scope="module", params=["wheel", "git"])
def library(request, wheel, repository, tmp_path_factory):
    source = wheel if request.param == "wheel" else f"git+{repository.as_uri()}"
    return install(tmp_path_factory.mktemp("library"), source)


@pytest.fixture(scope="module")
def reader(repository, tmp_path_factory):
    """What the book's installation page tells a reader of a downloaded notebook to install."""
    page = (ROOT / "book" / "reference" / "install.md").read_text(encoding="utf-8")
    (extra,) = set(re.findall(r'pip install .*"path/to/clone(\[\w+\])"', page))
    return install(tmp_path_factory.mktemp("reader"), f"{repository}{extra}")


def test_the_wheel_holds_the_whole_package_and_nothing_else(wheel, repository):
    files = (path for path in (repository / "lib").rglob("*") if path.is_file())
    expected = {path.relative_to(repository / "lib").as_posix() for path in files}
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == expected
    assert "unreliable_queues/py.typed" in packed
    assert any(name.endswith(".csv") for name in packed)


def test_the_readme_example_runs(library, tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    example = re.search(r"(?s)```python\n(.*?)```", readme)[1]
    check = "\nimport sys, unreliable_queues\nassert sys.prefix in unreliable_queues.__file__\n"
    (tmp_path / "example.py").write_text(example + check, encoding="utf-8")
    run(library, "example.py", cwd=tmp_path, PYTHONIOENCODING="utf-8", **ASCII)


def test_the_papers_data_is_read_in_any_locale(library, tmp_path):
    run(library, "-c", PAPERS, cwd=tmp_path, **ASCII)


def test_the_library_alone_brings_none_of_the_books_tools(library):
    installed = run(library, "-m", "pip", "list", "--format=freeze").lower()
    assert "numpy" in installed
    assert not re.findall(r"jupyter|sphinx|ipython|matplotlib|plotly|sympy|pytest", installed)


def execute(python, paths):
    def one(path):
        search = os.pathsep.join([str(python.parent), os.environ["PATH"]])
        run(python.parent / "jupyter-execute", path.name, cwd=path.parent, PATH=search)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        assert len(list(pool.map(one, paths))) > 0


def test_every_downloaded_notebook_runs_in_another_folder(reader, tmp_path):
    sources = ROOT / "_build" / "html" / "_sources"
    downloads = []
    for path in notebooks():
        (tmp_path / path.stem).mkdir()
        downloads.append(tmp_path / path.stem / path.name)
        shutil.copy(sources / path.relative_to(ROOT), downloads[-1])
    execute(reader, downloads)


def test_every_student_copy_runs(reader, tmp_path):
    copies = write_copies(tmp_path)
    execute(reader, [path for path in copies if "{exercise}" in path.read_text(encoding="utf-8")])
