"""Starting the servers behind `trendlab lab` and `trendlab show`, with Jupyter's own defaults for safety."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from trendlab.checks import InputError
from trendlab.course.lessons import TOUR

# A server drops any message over 10 MB by default, and an upload may be up to 100 MB.
_UPLOADS = f"tornado_settings={{'websocket_max_message_size': {110 * 2**20}}}"

_PAGE = {
    "nbformat": 4,
    "nbformat_minor": 5,
    "metadata": {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "title": "trendlab",
    },
    "cells": [
        {
            "id": "labs",
            "cell_type": "code",
            "source": "from trendlab import labs\nlabs.tabs()",
            "metadata": {},
            "outputs": [],
            "execution_count": None,
        }
    ],
}


def _merged(ours: list[str], theirs: list[str]) -> list[str]:
    """Jupyter refuses a setting that is given twice, so the user's replaces ours."""
    given = {option.partition("=")[0] for option in theirs}
    return [*(option for option in ours if option.partition("=")[0] not in given), *theirs]


def open_jupyterlab(folder: Path, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    ours = [
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{TOUR}",
        f"--ServerApp.{_UPLOADS}",
    ]
    LabApp.launch_instance(_merged(ours, options))


def open_voila(options: list[str]) -> None:
    try:
        from voila.app import Voila
    except ImportError:
        raise InputError('trendlab show needs Voilà. In the project folder, run: pip install ".[show]"') from None
    with tempfile.TemporaryDirectory() as folder:  # Voilà serves files from the notebook's folder, so it has its own
        page = Path(folder, "trendlab.ipynb")
        page.write_text(json.dumps(_PAGE), encoding="utf-8")
        Voila.launch_instance([str(page), *_merged(["--Voila.ip=127.0.0.1", f"--Voila.{_UPLOADS}"], options)])
