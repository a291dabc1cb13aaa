"""Marks seeded layouts of a student's own: python -m tests.benchmarks.layout_study [--each N] [--first N] [MODEL...]"""

import argparse

from tests.own_layouts import MODELS, outcome


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("models", nargs="*", default=MODELS)
    parser.add_argument("--each", type=int, default=40)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    options, totals = parser.parse_args(), [0] * 8
    print(f"{'':22} layouts  blame  slips  found  cells  judged  whole  of those, to review")
    for name in options.models:
        outcomes = {seed: outcome(name, seed) for seed in range(options.first, options.first + options.each)}
        for seed, each in outcomes.items():
            if each.blamed:
                print(f"  {name} {seed} blames {each.blamed[:6]}: {', '.join(each.layout.traits)}")
        counts = [sum(column) for column in zip(*map(counted, outcomes.values()), strict=True)]
        totals = [a + b for a, b in zip(totals, counts, strict=True)]
        print(f"{name:22}", *(f"{count:6}" for count in counts), flush=True)
    print(f"{'all':22}", *(f"{count:6}" for count in totals))


def counted(each):
    layout, slips = each.layout, len(each.layout.slips)
    worked = sum(count for _, _, count in layout.worked.values())
    review = layout.whole and each.submission.status == "review"
    return 1, bool(each.blamed), slips, slips - len(each.missed), worked, each.judged, layout.whole, review


if __name__ == "__main__":
    main()
