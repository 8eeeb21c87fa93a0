"""The time and peak memory of real kernels on one core: each lesson, and labs under heavy use.

Usage: python benchmarks/kernels.py
"""

from __future__ import annotations

import threading
import time
from typing import Any

import nbformat
import psutil
from nbclient import NotebookClient
from timing import one_core, verdict

from trendlab.course.lessons import shipped_lessons

FOUR_LABS = """
from trendlab import labs
opened = [labs.UnitRootLab(), labs.VarianceRatioLab(), labs.StationarityLab(), labs.CovariateLab()]
for lab in opened:
    display(lab)
for T in (500, 300, 100):
    for lab in opened:
        lab.set(T=T)
        lab.table()
"""
MOVES = """
for move in range(200):
    opened[0].controls["T"].value = 25 + move * 35 % 475
for _ in range(20):
    labs.UnitRootLab().table()
"""


def measure(notebook: Any) -> tuple[float, float]:
    """Seconds from the kernel's start to the last cell's end, and its largest resident size in MB."""
    peak, running = [0], True

    def watch() -> None:
        while running:
            for child in psutil.Process().children(recursive=True):
                try:
                    peak[0] = max(peak[0], child.memory_info().rss)
                except psutil.Error:
                    continue
            time.sleep(0.02)

    watcher, started = threading.Thread(target=watch), time.perf_counter()
    watcher.start()
    try:
        NotebookClient(notebook, kernel_name="python3", extra_arguments=["--log-level=ERROR"]).execute()
    finally:
        running = False
        watcher.join()
    return time.perf_counter() - started, peak[0] / 1e6


def main() -> None:
    one_core()  # the kernels inherit it
    for path in shipped_lessons():
        elapsed, memory = measure(nbformat.read(path, 4))
        met = elapsed <= 30 and memory <= 450
        print(f"{path.stem:34}{elapsed:5.1f} s {memory:4.0f} MB  targets 30 s, 450 MB: {verdict(met)}")
    for name, cells in {
        "Four labs, moved to T = 500": [FOUR_LABS],
        "and 200 moves, 20 labs dropped": [FOUR_LABS, MOVES],
        "and the same again": [FOUR_LABS, MOVES, MOVES],
    }.items():
        _, memory = measure(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells]))
        print(f"{name:42}{memory:4.0f} MB  target 400 MB: {verdict(memory <= 400)}")


if __name__ == "__main__":
    main()
