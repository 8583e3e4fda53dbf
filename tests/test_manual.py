import re
import shutil
from pathlib import Path

import pytest

from tests.support import wholesaler

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


SCRIPTS = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs" / "python-api.md").read_text("utf-8"), re.DOTALL
)


def run(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)$", code, re.M)


def test_the_python_example_prints_what_it_says(capsys):
    run(SCRIPTS[0], capsys)


def test_the_papers_example_prints_what_it_says(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/papers.md").read_text("utf-8"), re.S)
    run(code, capsys)


def test_25_lines_put_six_answers_into_one_report(capsys, tmp_path, monkeypatch):
    _, code = SCRIPTS
    shutil.copytree(wholesaler.FOLDER, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    run(code, capsys)
    assert len(code.splitlines()) <= 25
    wholesaler.check_report(Path("report.html").read_text("utf-8"), "Kiosk: raise the prices.")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
