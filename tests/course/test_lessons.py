import json

from trendlab.cli import main
from trendlab.course.lessons import TOUR, shipped_lessons


def test_lab_copies_what_is_missing_and_never_overwrites(tmp_path):
    folder = tmp_path / "my course"
    folder.mkdir()
    (folder / TOUR).write_text("my notes", encoding="utf-8")
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert (folder / TOUR).read_text(encoding="utf-8") == "my notes"
    (folder / TOUR).unlink()
    assert main(["lab", str(folder), "--copy-only", "--", "--port", "1"]) == 0
    assert [path.read_bytes() for path in sorted(folder.iterdir())] == [path.read_bytes() for path in shipped_lessons()]


def test_a_file_in_the_folders_place_is_one_line_and_status_2(tmp_path, capsys):
    (tmp_path / "taken").touch()
    for arguments in (["lab", str(tmp_path / "taken")], ["lab", "--nonsense"], []):
        assert main(arguments) == 2
        assert len(capsys.readouterr().err.splitlines()) == 1


def test_stored_lessons_show_their_pictures_and_hold_no_widget_state():
    assert sum(path.stat().st_size for path in shipped_lessons()) < 6_000_000
    for path in shipped_lessons():
        text = path.read_text(encoding="utf-8")
        assert "vnd.jupyter.widget" not in text
        for cell in json.loads(text)["cells"]:
            if cell["cell_type"] == "code" and "".join(cell["source"]).startswith("labs."):
                assert "image/png" in cell["outputs"][-1]["data"], path.name
