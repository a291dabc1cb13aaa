"""What a class is set: the terms that the teacher asks for, or those of an earlier assignment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from workbook.classroom.assignment import Assignment, Terms, is_assignment, read_assignment
from workbook.classroom.setting.variants import as_setting
from workbook.compute.variant import Variant, set_up
from workbook.errors import WorkbookError
from workbook.excel.building import exercise_of
from workbook.handouts.building import refuse_for_own_layout
from workbook.handouts.mastering import Mastered
from workbook.spec import Model, ModelLike, as_text, load, loads, templates
from workbook.spec.exercise import options_of


@dataclass(frozen=True)
class Wishes:
    """What the teacher asks for besides the model."""

    seed: int | None
    rows: int | None
    parameters: Mapping[str, Any]
    worked_rows: int | None
    given: Sequence[str]
    options: Mapping[str, Any]

    def __bool__(self) -> bool:
        chosen = any(value is not None for value in (self.seed, self.worked_rows, *self.options.values()))
        return chosen or bool(self.rows or self.parameters or self.given)


def terms_and_basis(
    model: "ModelLike | Mastered", wishes: Wishes, earlier: Assignment | None, force: bool
) -> tuple[Terms, Assignment | None]:
    """The basis is the assignment to build on: `model` if it is one, or else the `earlier` one in the folder."""
    if is_assignment(model):
        if wishes:
            raise WorkbookError(f"{model}: an assignment has its own seed, rows, parameters, given cells and options")
        basis = read_assignment(str(model))
        return basis.terms, basis
    if earlier and not force and isinstance(model, str) and _is_reworded(model, earlier.terms):
        model = loads(earlier.terms.model_text, earlier.terms.name)
    return _terms(model, wishes), earlier


def _is_reworded(template: str, terms: Terms) -> bool:
    """True if the terms are that template's, as some release worded it. The class then keeps its wording."""

    def workings(model: Model) -> list[Any]:
        return [
            {key: (each.first, each.rest) for key, each in model.columns.items()},
            {name: (each.value, each.vary) for name, each in model.parameters.items()},
            {name: each.given for name, each in model.streams.items()},
            {name: each.formula for name, each in model.results.items()},
        ]

    return template == terms.name and template in templates() and workings(load(template)) == workings(terms.model)


def _terms(source: "ModelLike | Mastered", wishes: Wishes) -> Terms:
    model, master = (source.model, source.master) if isinstance(source, Mastered) else (load(source), None)
    if master:
        refuse_for_own_layout({"rows": wishes.rows, **wishes.options})
    values = set_up(model, Variant(None, wishes.rows, wishes.parameters)).parameters
    exercise = exercise_of(model, wishes.worked_rows, wishes.given, **wishes.options)
    return Terms(
        model.name.strip(),
        as_text(model),
        wishes.rows,
        {name: as_setting(values[name]) for name in wishes.parameters},
        exercise.worked_rows,
        exercise.given,
        options=options_of(exercise),
        master=master,
    )
