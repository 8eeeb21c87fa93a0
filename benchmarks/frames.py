"""How smoothly the labs follow a slider, in real JupyterLab in Chromium.

    python benchmarks/frames.py [ANOTHER CHECKOUT, to measure beside this one]

Each drag takes 90 frames of the display. A picture is new if any shape differs from that of the frame before, and
computed if its sentence or its numbers do too. The slow line is a relay on loopback that delays and meters the bytes.
"""

from __future__ import annotations

import asyncio
import contextlib
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psutil

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from browsing import chromium, command, free_port, jupyterlab, open_and_run, slider, write_notebook

DRAGS = {  # the lab, its slider's label, and the share of the track to cross
    "T": ("UnitRootLab", "length T", 0.6),
    "ρ₁": ("UnitRootLab", "true root ρ₁", -0.6),
    "u₀": ("UnitRootLab", "start u₀", -0.48),
    "θ*": ("StationarityLab", "assumed θ*", -0.6),
    "d": ("VarianceRatioLab", "order d", 0.6),
    "ρ²": ("CovariateLab", "covariate ρ²", -0.54),
}
REST = 4_000  # milliseconds for which the pointer rests on the slider
ONE_WAY, BYTES_A_SECOND = 0.05, 250_000

DRAG = """async (control, share) => {
    const lab = control.closest(".trendlab"), handle = control.querySelector(".noUi-handle");
    const box = handle.getBoundingClientRect(), length = control.querySelector(".noUi-base").offsetWidth;
    const send = (target, type, part) => target.dispatchEvent(new MouseEvent(type, {
        bubbles: true, buttons: 1, clientX: box.x + box.width / 2 + part * share * length, clientY: box.y,
    }));
    const all = (what, read) => [...lab.querySelectorAll(what)].map(read).join() + lab.querySelector("img")?.src;
    const seen = [[], []], started = performance.now();
    send(handle, "mousedown", 0);
    for (let frame = 0; frame <= 90; frame++) {
        send(document.documentElement, "mousemove", frame / 90);
        await new Promise(requestAnimationFrame);
        seen[0].push(all("path[data-key]", each => each.getAttribute("d")));
        seen[1].push(all(".trendlab-number", each => each.textContent));
    }
    const seconds = (performance.now() - started) / 1000;
    send(document.documentElement, "mouseup", 1);
    const [pictures, computed] = seen.map(list => list.filter((each, i) => i && each !== list[i - 1]).length);
    return {share: pictures / 90, pictures: pictures / seconds, computed: computed / seconds};
}"""
TIMED_CELL = """async () => {
    const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel, times = [];
    for (let i = 0; i < 20; i++) {
        const started = performance.now();
        await kernel.requestExecute({code: "pass", store_history: false}).done;
        times.push(performance.now() - started);
        await new Promise(done => setTimeout(done, 80));
    }
    return times.sort((a, b) => a - b);
}"""


class Line:
    """A relay to a port of this machine, which is slow while `slow` is set."""

    def __init__(self, port: int) -> None:
        self.port, self.target, self.slow = free_port(), port, False
        threading.Thread(target=lambda: asyncio.run(self._serve()), daemon=True).start()

    async def _serve(self) -> None:
        await (await asyncio.start_server(self._connect, "127.0.0.1", self.port)).serve_forever()

    async def _connect(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self.target)
        await asyncio.gather(self._carry(reader, far_writer), self._carry(far_reader, writer), return_exceptions=True)

    async def _carry(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        loop, free, last = asyncio.get_running_loop(), 0.0, 0.0
        while chunk := await reader.read(4096 if self.slow else 2**20):
            free = max(free, loop.time()) + len(chunk) / BYTES_A_SECOND * self.slow
            if self.slow:
                loop.call_at(last := free + ONE_WAY, writer.write, chunk)
            else:
                if (wait := last + 0.01 - loop.time()) > 0:  # never overtake bytes that are still delayed
                    await asyncio.sleep(wait)
                writer.write(chunk)
        loop.call_later(1, writer.close)


@contextlib.contextmanager
def notebook(browser: Any, checkout: Path) -> Iterator[tuple[Any, Line]]:
    with tempfile.TemporaryDirectory() as folder, jupyterlab(Path(folder), PYTHONPATH=str(checkout)) as address:
        url = address(write_notebook(Path(folder), "drag.ipynb", ["import trendlab as tl\nfrom trendlab import labs"]))
        line = Line(port := urlsplit(url).port)
        time.sleep(0.2)
        page = open_and_run(browser, url.replace(f":{port}/", f":{line.port}/"))
        yield page, line
        page.close()


def fresh(page: Any, kind: str, clear: bool = True) -> Any:
    """A new lab, which has computed nothing but its opening picture."""
    page.mouse.move(0, 0)
    source = f"import trendlab as tl\nfrom trendlab import labs\n{'tl.clear_caches()' * clear}\nlabs.{kind}()"
    page.evaluate(
        "text => window.jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(text)", source
    )
    command(page, "notebook:run-all-cells")
    page.get_by_text("10,000 replications", exact=True).wait_for()
    page.wait_for_timeout(1_500)
    return page.locator(".trendlab")


def drag(page: Any, line: Line, name: str, *, rest: bool, slow: bool = False) -> dict[str, float]:
    kind, label, share = DRAGS[name]
    control, line.slow = slider(fresh(page, kind), label), slow
    if rest:
        control.hover(position={"x": 20, "y": 10})
        page.wait_for_timeout(REST)
    found = control.evaluate(DRAG, share)
    page.wait_for_timeout(1_000 * slow)
    line.slow = False
    return found


def kernel() -> psutil.Process:
    return next(each for each in psutil.Process().children(recursive=True) if "ipykernel_launcher" in each.cmdline())


def manners(page: Any) -> None:
    lab = fresh(page, "UnitRootLab")
    idle = page.evaluate(TIMED_CELL)
    slider(lab, "length T").hover(position={"x": 20, "y": 10})
    busy = page.evaluate(TIMED_CELL)
    print(f"Fetching along T delays a cell by {busy[10] - idle[10]:.0f} ms, and at worst {busy[-1] - idle[10]:.0f} ms.")
    page.mouse.move(0, 0)
    page.wait_for_timeout(3_000)
    before = sum(kernel().cpu_times()[:2])
    page.wait_for_timeout(5_000)
    print(f"Left alone for 5 s, the kernel uses {sum(kernel().cpu_times()[:2]) - before:.2f} s of CPU.")
    sizes = [fresh(page, "UnitRootLab", clear=False) and kernel().memory_info().rss / 1e6 for _ in range(23)]
    print(f"20 reruns of the cell add {sizes[-1] - sizes[2]:.1f} MB.")


def main(other: list[str]) -> None:
    with chromium() as browser:
        before = {}
        for checkout in other:
            with notebook(browser, Path(checkout).resolve()) as (page, line):
                before = {name: drag(page, line, name, rest=False)["pictures"] for name in DRAGS}
        with notebook(browser, Path(__file__).resolve().parents[1]) as (page, line):
            print(
                "Slider, the share of new pictures after a rest, and on a slow line; then, with nothing fetched ahead,"
            )
            print("new and computed pictures a second, and those of the other checkout.")
            for name in DRAGS:
                near, far = (drag(page, line, name, rest=True, slow=slow)["share"] for slow in (False, True))
                cold = drag(page, line, name, rest=False)
                rates = f"{cold['pictures']:6.0f}{cold['computed']:6.0f}{before.get(name, float('nan')):6.1f}"
                print(f"{name:4}{near:6.2f}{far:6.2f}{rates}", flush=True)
            manners(page)


if __name__ == "__main__":
    main(sys.argv[1:])
