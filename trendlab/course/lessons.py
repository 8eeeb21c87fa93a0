"""Handing out the lessons."""

from __future__ import annotations

from pathlib import Path

from trendlab.checks import InputError

TOUR = "00_tour.ipynb"


def shipped_lessons() -> list[Path]:
    """The notebooks inside the installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "lessons" if (package / "lessons" / TOUR).exists() else package.parent / "lessons"
    return sorted(folder.glob("[0-9][0-9]_*.ipynb"))


def copy_lessons(folder: Path) -> list[Path]:
    """Copy in the lessons that `folder` lacks, and return them. Nothing is ever overwritten."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, so the lessons cannot go there. Name a folder.")
    folder.mkdir(parents=True, exist_ok=True)
    copied = []
    for lesson in shipped_lessons():
        target, content = folder / lesson.name, lesson.read_bytes()
        try:
            stream = target.open("xb")
        except FileExistsError:
            continue
        try:
            with stream:
                stream.write(content)
        except BaseException:
            target.unlink()  # half a notebook would be mistaken for the user's own next time
            raise
        copied.append(target)
    return copied
