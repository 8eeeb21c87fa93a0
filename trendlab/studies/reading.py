"""Reading a lab's picture aloud: one plain sentence, and the warnings that it needs."""

from __future__ import annotations

from typing import NamedTuple

from trendlab.inference.report import percent
from trendlab.studies.curves import is_oversized, unique_labels
from trendlab.studies.live import Scene


class Reading(NamedTuple):
    sentence: str
    warning: str = ""


def oversized(scene: Scene) -> list[bool]:
    return [is_oversized(size.value, size.se, scene.setup.level) for size in scene.sizes]


def _short_names(scene: Scene) -> list[str]:
    names = [test.name for test in scene.setup.tests]
    return names if len(set(names)) == len(names) else unique_labels(scene.setup.tests)


def _sentence(scene: Scene, names: list[str]) -> str:
    s = scene.setup
    if s.process == s.null:
        low, high = (f"{pick(size.value for size in scene.sizes):.1%}" for pick in (min, max))
        who = f"{names[0]} rejects {low}" if len(names) == 1 else f"the tests reject {low} to {high}"
        return f"The null is true here, so every rejection is a mistake: {who} of the time, at a level of {percent(s.level)}."

    power = [rate.value for rate in scene.powers]
    fair = [i for i, over in enumerate(oversized(scene)) if s.size_adjusted or not over] or list(range(len(names)))
    best, worst = max(fair, key=power.__getitem__), min(fair, key=power.__getitem__)
    where = f"At {s.ceiling.column} = {s.ceiling.position(s.process, s.T):.3g}" + " and equal size" * s.size_adjusted
    if len(fair) > 1 and power[best] - power[worst] < 0.015:
        return (
            f"{where}, there is little to choose: the tests reject this false null about {power[best]:.0%} of the time."
        )
    rival = f", and {names[worst]} {power[worst]:.0%}" * (len(fair) > 1)
    return f"{where}, {names[best]} rejects this false null {power[best]:.0%} of the time{rival}."


def read(scene: Scene) -> Reading:
    s, names, warnings = scene.setup, _short_names(scene), []
    if bad := [i for i, over in enumerate(oversized(scene)) if over]:
        worst = max(bad, key=lambda i: scene.sizes[i].value)
        others = {0: "", 1: " (so is one other test)"}.get(len(bad) - 1, f" (so are {len(bad) - 1} other tests)")
        flatters = "" if s.size_adjusted or s.process == s.null else ", which flatters its power"
        warnings.append(
            f"{names[worst]} is oversized{others}: it rejects a true null {scene.sizes[worst].value:.0%} of the time{flatters}."
        )
    if "power" in s.parts and s.ceiling.departures:
        warnings.append(f"The envelope is for {' and '.join(s.ceiling.departures)}, so it does not apply here.")
    return Reading(_sentence(scene, names), " ".join(warnings))
