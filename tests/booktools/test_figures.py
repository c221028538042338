"""`make figures` runs only what it needs."""

from booktools import figures
from booktools.chapters import notebooks


def test_a_chapter_writes_the_papers_figures_and_no_others(tmp_path, capsys):
    for chapter in "01", "07":
        figures.write_figures(notebooks.find(chapter), tmp_path)
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["paper-fig-4.csv", "paper-fig-4.pdf"]
    assert capsys.readouterr().out == "Running 07-balance.ipynb for Fig. 4\n"
