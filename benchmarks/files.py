"""The memory that a large file takes, and the cost of `screen`. Usage: python benchmarks/files.py

Each figure is from a process of its own, so that nothing is cached.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from timing import one_core, verdict

ROWS = 1_000_000
MEASURE = """
import time, numpy as np, pandas as pd, trendlab as tl
{}
started = time.perf_counter()
str({})
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1]
print(time.perf_counter() - started, int(peak) / 1000)
"""
MONTHLY = """
y = tl.ARProcess(errors=tl.errors.AR([0.4, 0.2]), slope=0.1).sample(780, 60).y
y = np.hstack([y, tl.ARProcess(0.9).sample(780, 60, seed=1).y])
frame = pd.DataFrame(y, pd.period_range("1959-01", periods=780, freq="M"))
frame.iloc[:12, ::10] = np.nan
"""


def measured(work: str, setup: str = "") -> tuple[float, float]:
    """Seconds, and the process's peak in MB."""
    printed = subprocess.run(
        [sys.executable, "-c", MEASURE.format(setup, work)], capture_output=True, check=True
    ).stdout
    seconds, megabytes = map(float, printed.split())
    return seconds, megabytes


def large_files(folder: Path) -> None:
    minutes, y = pd.date_range("2000-01-01", periods=ROWS, freq="min"), np.random.default_rng(0).normal(size=ROWS)
    files = {
        "ISO times and one series": (pd.DataFrame({"x": y.round(6)}, minutes), {}),
        "Day-first times, decimal commas": (
            pd.DataFrame({"x": y.round(6)}, minutes),
            {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
        ),
        "ISO times and six series": (pd.DataFrame(dict.fromkeys("xabcde", (100 + y).round(2)), minutes), {}),
    }
    for name, (frame, options) in files.items():
        frame.rename_axis("time").to_csv(path := folder / "large.csv", **options)
        seconds, peak = measured(f"tl.read_series({str(path)!r}, 'x')")
        print(
            f"{name:34}{path.stat().st_size / 1e6:4.0f} MB file {seconds:5.1f} s {peak:4.0f} MB  {verdict(peak < 400)}"
        )


def screens() -> None:
    tables = {
        "131 countries": ("frame = np.log(tl.datasets.penn_world_table())", "frame['Canada']"),
        "120 series of 780 months": (MONTHLY, "frame[1]"),
    }
    for name, (setup, one) in tables.items():
        many, first = (measured(work, setup)[0] for work in ("tl.screen(frame)", f"tl.battery({one})"))
        print(f"{name:34}{many:5.1f} s, or {many / first:.1f} first batteries  {verdict(many <= 20 * first)}")


if __name__ == "__main__":
    one_core()
    with tempfile.TemporaryDirectory() as scratch:
        large_files(Path(scratch))
    screens()
