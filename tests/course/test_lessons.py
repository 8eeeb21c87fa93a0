import json

from trendlab.cli import main
from trendlab.course.lessons import TOUR, edition, shipped_glossary, shipped_lessons


def test_lab_copies_what_is_missing_and_never_overwrites(tmp_path):
    folder = tmp_path / "my course"
    folder.mkdir()
    (folder / TOUR).write_text("my notes", encoding="utf-8")
    assert main(["lab", str(folder), "--copy-only"]) == 0
    assert (folder / TOUR).read_text(encoding="utf-8") == "my notes"
    (folder / TOUR).unlink()
    assert main(["lab", str(folder), "--copy-only", "--", "--port", "1"]) == 0
    shipped = [*shipped_lessons(), shipped_glossary()]
    assert [path.read_bytes() for path in sorted(folder.iterdir())] == [path.read_bytes() for path in shipped]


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


def test_an_earlier_edition_is_reported_and_the_newer_goes_beside_it(tmp_path, capsys):
    def lab(*flags):
        assert main(["lab", str(tmp_path), "--copy-only", *flags]) == 0
        return capsys.readouterr().out

    assert "newer" not in lab()
    earlier, edited = (tmp_path / lesson.name for lesson in shipped_lessons()[1:3])
    for path in (earlier, edited):
        notebook = json.loads(path.read_bytes())
        notebook["cells"][0]["source"] = "My notes"
        if path is earlier:
            del notebook["metadata"]["trendlab_edition"]  # as in the first release
        path.write_text(json.dumps(notebook), encoding="utf-8")
    mine = earlier.read_bytes()
    assert f"newer versions: {earlier.name}." in (said := lab()) and "--newer" in said
    assert "newer" not in lab("--newer") and earlier.read_bytes() == mine
    (beside,) = tmp_path.glob("*.new-*")
    assert beside.read_bytes() == shipped_lessons()[1].read_bytes()


def test_each_stored_lesson_knows_its_edition():
    for path in shipped_lessons():
        notebook = json.loads(path.read_bytes())
        assert notebook["metadata"]["trendlab_edition"] == edition(notebook), "run docs/refresh.py"
