"""The `trendlab` command. Bad input gives one line on standard error and exit status 2."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from trendlab.checks import InputError
from trendlab.console import SPELL_OUT
from trendlab.course import TOUR, copy_lessons
from trendlab.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _lab(options: argparse.Namespace) -> None:
    copied = copy_lessons(options.folder)
    print(
        f"Copied {len(copied)} lesson(s) into {options.folder}; any already there are untouched.", flush=True
    )
    if not options.copy_only:
        from jupyterlab.labapp import LabApp

        start = [f"--ServerApp.root_dir={options.folder.resolve()}", f"--LabApp.default_url=/lab/tree/{TOUR}"]
        LabApp.launch_instance([*_unless_given(start, options.passed_on), *options.passed_on])


def _unless_given(ours: list[str], theirs: list[str]) -> list[str]:
    """Jupyter refuses a setting that is given twice, so the user's replaces ours."""
    given = {option.partition("=")[0] for option in theirs}
    return [option for option in ours if option.partition("=")[0] not in given]


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="trendlab", description="Unit-root, stationarity and trend tests, live.")
    parser.add_argument("--version", action="version", version=f"trendlab {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        epilog="Options after -- go to JupyterLab, as in: -- --port 9000",
    )
    lab.add_argument(
        "folder", nargs="?", type=Path, default=Path("lessons"), metavar="DIR", help="default: lessons"
    )
    lab.add_argument("--copy-only", action="store_true", help="copy any missing lessons, and stop")
    lab.set_defaults(run=_lab)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    cut = words.index("--") if "--" in words and words[0] in ("lab", "show") else len(words)
    try:
        options = _parser().parse_args(words[:cut])
        options.passed_on = words[cut + 1 :]
        options.run(options)
    except (InputError, OSError) as error:
        print("trendlab: error:", *str(error).splitlines(), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("trendlab: interrupted", file=sys.stderr)
        return 130
    return 0
