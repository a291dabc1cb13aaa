"""What is still to be computed, and which later columns a compiled loop can fill on its way."""

from dataclasses import dataclass, replace

from workbook.compute.frame import Frame
from workbook.formulas.arrays import NeedsCells
from workbook.spec.schedule import Step, formulas_of, reads

_MOST_JOINED = 80
"""Nodes of later formulas. Each makes the loop slower to compile."""


@dataclass
class Plan:
    keys: set[str]
    """What the caller will read."""
    steps: list[Step]
    wanted: set[str]
    """The keys, and what one step takes from another."""


def with_followers(frame: Frame, step: Step, plan: Plan) -> tuple[Step, list[Step], set[str]]:
    """One step for this and some later ones, those later ones, and the columns that must then be kept.

    Arithmetic on cells that are at hand costs less than a pass of its own through memory.
    """
    joined, followers, room = step, [], _MOST_JOINED
    for later in plan.steps[plan.steps.index(step) + 1 :]:
        if later.table == step.table and later not in frame.done and _can_follow(frame, joined, later):
            room -= frame.program.size(later)
            if room < 0:
                break
            joined = replace(joined, first=joined.first + later.first, rest=joined.rest + later.rest)
            followers.append(later)
    others = (each for each in plan.steps if each != step and each not in followers)
    return joined, followers, plan.keys | frame.program.handed_on(others)


def _can_follow(frame: Frame, joined: Step, later: Step) -> bool:
    model = frame.model
    if frame.width(later.first[0]) != frame.width(joined.first[0]) or later.until:
        return False
    needs = [each for key in later.rest for formula in formulas_of(model, key) for each in reads(model, formula)]
    at_hand = [node.kind in ("cell", "prev") for key, node in needs if key in joined.rest]
    missing = (key for key, _ in needs if key not in (*joined.rest, *later.rest) and not frame.has(key))
    if not (at_hand and all(at_hand)) or any(missing):
        return False
    try:
        return frame.program.loop(later, set()).is_plain
    except NeedsCells:
        return False
