"""Follow-through: going down a student's work, and holding each cell against the key and against their own
earlier cells.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from workbook.compute.rules import Worksheet
from workbook.formulas.ranges import Range
from workbook.formulas.values import Fault, Value
from workbook.marking.answers import Standard, as_value, is_blank, is_error, nearest_value
from workbook.marking.key import Key, Spot
from workbook.marking.model_rules import condition_of, rule_at, steps_of, subject_of, words_of
from workbook.marking.placement import Placement
from workbook.spec import Model
from workbook.spec.schedule import Step


class Verdict(Enum):
    CARRIED = auto()
    """Not the key's value, but it follows from the student's own cells."""
    WRONG = auto()
    MISSING = auto()
    ERROR = auto()
    ENDED = auto()
    """In a row that the student's own table, having ended sooner than the key's, does not have."""


@dataclass
class Trial:
    """A student's work on one set of inputs. Cells that equal the key have no verdict."""

    key: Key
    found: Mapping[str, list[Any]]
    own: Key
    """The values that the student went on from. Gaps are filled by the model's rules."""
    verdicts: dict[Spot, Verdict] = field(default_factory=dict)
    expected: dict[Spot, Value | Fault] = field(default_factory=dict)
    """For cells with a verdict, what follows from the student's own cells."""
    altered: list[Spot] = field(default_factory=list)
    """Cells that the exercise gave, and that hold something else now."""
    proven: set[Spot] = field(default_factory=set)
    """Cells that are not the key's, though their formulas give the key when fed with it."""

    def due(self, spot: Spot) -> Any:
        """What follows from the student's own cells, or else the key's value."""
        return self.expected[spot] if self.follows(spot) else self.key.at(spot)

    def follows(self, spot: Spot) -> bool:
        """True if the cell has a verdict, and its rule gives no error on the student's own cells."""
        return spot in self.expected and not isinstance(self.expected[spot], Fault)

    def blurs_a_blank(self, spots: Iterable[Spot]) -> bool:
        """True if one of these has 0 for a blank, or a blank for 0."""
        pairs = ((self.found[name][at], self.key.at((name, at))) for name, at in spots)
        return any((x == 0 and right == "") or (right == 0 and x is not None and is_blank(x)) for x, right in pairs)

    def faulty(self) -> list[Spot]:
        return [spot for spot, verdict in self.verdicts.items() if verdict not in (Verdict.CARRIED, Verdict.ENDED)]


@dataclass
class _Follower:
    """Judges one trial. `standard` says how closely each cell must agree."""

    model: Model
    placement: Placement
    standard: Callable[[Spot], Standard]
    trial: Trial
    values: dict[str, Any]
    worksheet: Worksheet
    rules: dict[tuple[str, bool], Callable[[int], Value | Fault]] = field(default_factory=dict)
    choices: dict[str, list[Value]] = field(default_factory=dict)

    def follow(self) -> Trial:
        for step in steps_of(self.model):
            if step.table is None:
                self.values[step.first[0]] = self.judged(step.first[0], 0)
            else:
                self.table(step, step.table)
        return self.trial

    def table(self, step: Step, name: str) -> None:
        rows = self.trial.own.rows[name]
        if step.until:
            rows = max([rows, *(len(self.placement.cells.get(key, ())) for key in step.rest)])
        self.values |= {key: Range() for key in step.rest}
        for at in range(rows):
            if (
                step.until
                and at >= self.trial.key.rows[name]
                and all(is_blank(self.found(key, at)) for key in step.rest if self.is_asked(key, at))
            ):
                break
            for key in step.rest if at else step.first:
                self.values[key].append(self.judged(key, at))
            if step.until and self.values[step.until][at] is True and not self.goes_on(step, name, at + 1):
                break
        rows = self.trial.own.rows[name] = len(self.values[step.rest[0]])
        for spot in (
            (key, at) for key in step.rest for at in range(rows, self.trial.key.rows[name]) if self.is_asked(key, at)
        ):
            self.trial.verdicts[spot], self.trial.expected[spot] = Verdict.ENDED, ""

    def goes_on(self, step: Step, table: str, at: int) -> bool:
        """True if a slip seems to end the table, but the student has more rows, as the key has."""
        filled = any(
            not is_blank(each := self.found(key, at)) and not is_error(each)
            for key in step.rest
            if self.is_asked(key, at)
        )
        return filled and at < self.trial.key.rows[table]

    def is_asked(self, key: str, at: int) -> bool:
        return at in self.placement.asked.get(key, ())

    def found(self, key: str, at: int) -> Any:
        cells = self.trial.found.get(key, ())
        return cells[at] if at < len(cells) else None

    def rule(self, key: str, at: int) -> Value | Fault:
        if (key, at == 0) not in self.rules:
            self.rules[key, at == 0] = self.worksheet.rule(rule_at(self.model, (key, at)))
        follows = self.rules[key, at == 0](at)
        drew = (key, at) in self.placement.drawn and follows != "" and type(self.found(key, at)) is float
        return self.found(key, at) if drew else follows

    def judged(self, key: str, at: int) -> Any:
        """Give the cell its verdict, and return the value to go on from."""
        spot, found, trial = (key, at), self.found(key, at), self.trial
        right = trial.key.at(spot) if key in trial.key.values else ""
        if not self.is_asked(key, at):
            return self.taken(key, at, found, right)
        if found == right and type(found) is type(right) and (right != "" or trial.key.has(spot)):
            return right
        standard = self.standard(spot)
        truly_zero = found == 0 and right == "" and self.rule(key, at) == 0
        if trial.key.has(spot) and not truly_zero and standard.accepts(found, right):
            return standard.to_go_on_from(found, right)
        follows = trial.expected[spot] = self.rule(key, at)
        if not (isinstance(follows, Fault) and not is_error(found)) and standard.accepts(found, follows):
            trial.verdicts[spot] = Verdict.CARRIED
            return right if isinstance(follows, Fault) else standard.to_go_on_from(found, follows)
        if found is None or is_error(found):
            trial.verdicts[spot] = Verdict.MISSING if found is None else Verdict.ERROR
            return right if isinstance(follows, Fault) else follows
        trial.verdicts[spot] = Verdict.CARRIED if self.bypasses_slips(spot, found, standard) else Verdict.WRONG
        return self.understood(spot, found, follows)

    def understood(self, spot: Spot, found: Any, follows: Any = None) -> Value:
        """What the student meant by a cell that is taken as it is, since their later cells go on from that."""
        word = self.standard(spot).word_for(found, self.choices_at(spot)) if isinstance(found, str | bool) else None
        return nearest_value(found, follows) if word is None else word

    def choices_at(self, spot: Spot) -> list[Value]:
        """The words and truths that a column or result can hold."""
        if (name := spot[0]) not in self.choices:
            values = right if isinstance(right := self.trial.key.values.get(name), list) else [right]
            truths = [True, False] * any(isinstance(each, bool) for each in values)
            self.choices[name] = [*words_of(self.model, name, [*values, *sorted(self.standard(spot).words)]), *truths]
        return self.choices[name]

    def taken(self, key: str, at: int, found: Any, right: Any) -> Any:
        """A cell that is not the student's to work out."""
        if key in self.placement.data:
            nothing = is_error(found) or (as_value(found) == 0 and self.is_off(key, at))
            return "" if nothing else self.understood((key, at), found)
        follows = self.rule(key, at)
        if self.placement.ours and found != follows and self.was_altered(key, at, found, (right, follows)):
            self.trial.altered.append((key, at))
            return self.understood((key, at), found)
        stands = key in self.placement.asked and not self.placement.ours and not (is_blank(found) or is_error(found))
        if stands and (isinstance(follows, Fault) or type(as_value(found)) is type(follows) is float):
            return nearest_value(found, follows)
        return right if isinstance(follows, Fault) and key in self.model.columns else follows

    def is_off(self, key: str, at: int) -> bool:
        """True if the column's `when` is false in this row, so that a 0 there stands for nothing."""
        test = condition_of(rule_at(self.model, (key, at)))
        return test is not None and self.worksheet.rule(test)(at) is False

    def was_altered(self, key: str, at: int, found: Any, rights: tuple[Any, ...]) -> bool:
        subject = subject_of(self.model, key)
        unjudged = key in self.placement.optional or not subject.marks or getattr(subject, "counts_rows", False)
        if unjudged or is_blank(found) or is_error(found):
            return False
        return self.trial.key.has((key, at)) and not any(
            self.standard((key, at)).accepts(found, each) for each in rights
        )

    def bypasses_slips(self, spot: Spot, found: Any, standard: Standard) -> bool:
        """True if the cell is right once this row's slips are mended: the student reached it by another way."""
        column = self.model.columns.get(spot[0])
        reads = (
            dict.fromkeys(node.value for node in column.formula(spot[1] == 0).walk() if node.kind == "cell")
            if column
            else {}
        )
        slips = {
            key: self.values[key][spot[1]] for key in reads if self.trial.verdicts.get((key, spot[1])) is Verdict.WRONG
        }
        if not slips:
            return False
        for key in slips:
            self.values[key][spot[1]] = self.trial.expected[key, spot[1]]
        mended = self.rule(*spot)
        for key, value in slips.items():
            self.values[key][spot[1]] = value
        return not isinstance(mended, Fault) and standard.accepts(found, mended)


def follow(
    model: Model,
    placement: Placement,
    standard: Callable[[Spot], Standard],
    key: Key,
    found: Mapping[str, list[Any]],
    inputs: Key | None = None,
) -> Trial:
    """Judge what was found. `inputs` has the student's parameters and streams, if they are not the key's."""
    inputs = inputs or key
    own = Key(inputs.parameters(model), inputs.streams, dict(inputs.rows))
    worksheet = Worksheet(model, own.values, own.streams)
    return _Follower(model, placement, standard, Trial(key, found, own), own.values, worksheet).follow()
