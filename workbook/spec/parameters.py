"""Parameters: reading them, and checking the values that a user sets."""

import math
import re
from collections.abc import Mapping
from numbers import Real

from workbook.errors import WorkbookError
from workbook.formulas.serials import SECONDS_A_DAY
from workbook.formulas.values import Value, text
from workbook.spec.document import Item
from workbook.spec.labels import LABEL_KEYS, labelled, one_of
from workbook.spec.model import Parameter
from workbook.spec.problems import Problems, refusal, suggestion
from workbook.spec.quantities import is_clock, parse_quantity

MOST_VARIED = 100_000
_LOGICALS = {"TRUE": True, "FALSE": False}


def _value(item: Item) -> Value:
    if re.fullmatch(r"-?\d+,\d+|-?\d{1,3}(,\d{3})+(\.\d+)?", item.text()):
        item.number()
    return _LOGICALS.get(item.text().upper(), item.constant())


def read_parameter(item: Item, problems: Problems) -> Parameter:
    fields = item.fields(("value", *LABEL_KEYS, "choices", "min", "max", "vary"), problems, "value")
    one_of(item, fields, "value")
    if not fields["value"].text():
        raise refusal(item.place, f'parameter "{item.name}" has no value')
    value = _value(fields["value"])
    naming = labelled(item, fields)
    if isinstance(value, float):
        naming.setdefault("format", fields["value"].format_written())
    parameter = Parameter(
        **naming,
        value=value,
        choices=tuple(map(_value, fields["choices"].items(","))) if "choices" in fields else (),
        least=fields["min"].number() if "min" in fields else None,
        most=fields["max"].number() if "max" in fields else None,
        vary=_varied(fields["vary"], problems) if "vary" in fields else (),
    )
    for key, values in (("value", (parameter.value,)), ("vary", parameter.vary)):
        for value in values:
            if fault := _fault(parameter, value):
                hint = 'Write a list, or "vary: {from: 2, to: 5}".' if key == "vary" and isinstance(value, str) else ""
                raise refusal(fields[key].place, f'parameter "{item.name}" {fault}', hint)
    return parameter


def _varied(item: Item, problems: Problems) -> tuple[Value, ...]:
    if not isinstance(item.value, dict):
        return tuple(map(_value, item.items()))
    fields = item.fields(("from", "to", "step"), problems)
    low, high = (fields[str(one_of(item, fields, key))].number(-1e15, 1e15) for key in ("from", "to"))
    step = fields["step"].number(1e-9) if "step" in fields else 1.0
    count = math.floor((high - low) / step + 1e-9) + 1
    if not 1 <= count <= MOST_VARIED:
        raise refusal(
            item.place, f'"vary" must give from 1 to {MOST_VARIED:,} values, counting up in steps of {step:g}'
        )
    if is_clock(fields["from"].format_written()):
        return tuple(round((low + step * index) * SECONDS_A_DAY) / SECONDS_A_DAY for index in range(count))
    return tuple(round(low + step * index, 10) for index in range(count))


def _fault(parameter: Parameter, value: Value) -> str | None:
    if type(value) is not type(parameter.value):
        wanted = {float: "a number", bool: "TRUE or FALSE", str: "text"}[type(parameter.value)]
        wanted = "a time such as 8:30" if is_clock(parameter.format) and wanted == "a number" else wanted
        return f'must be {wanted}, not "{text(value)}"'
    if parameter.choices and value not in parameter.choices:
        return f'cannot be "{text(value)}": it can be {", ".join(map(text, parameter.choices))}'
    if isinstance(value, float) and parameter.least is not None and value < parameter.least:
        return f"must be at least {_said(parameter, parameter.least)}, not {_said(parameter, value)}"
    if isinstance(value, float) and parameter.most is not None and value > parameter.most:
        return f"must be at most {_said(parameter, parameter.most)}, not {_said(parameter, value)}"
    return None


def _said(parameter: Parameter, value: float) -> str:
    return parameter.shown(value) if is_clock(parameter.format) else text(value)


def _converted(parameter: Parameter, value: object) -> Value:
    if isinstance(value, Real) and not isinstance(value, bool) and isinstance(parameter.value, float):
        return float(value) if math.isfinite(value) else str(value)
    written = str(value).strip()
    if isinstance(parameter.value, bool):
        return _LOGICALS.get(written.upper(), written)
    if isinstance(parameter.value, float):
        number = parse_quantity(written)
        bare_hour = is_clock(parameter.format) and parameter.value <= 1 and written.isdigit() and (number or 0) > 1
        return written if number is None or bare_hour else number
    return next((choice for choice in parameter.choices if text(choice).lower() == written.lower()), written)


def settle(file: str, parameters: Mapping[str, Parameter], settings: Mapping[str, object]) -> dict[str, Value]:
    """Every parameter's value, with a user's settings laid over the model's. Raises WorkbookError for a bad one."""
    values = {name: parameter.value for name, parameter in parameters.items()}
    if not hasattr(settings, "items"):
        raise WorkbookError(f'{file}: parameters are set by name, as in {{"price": 5}}, not {settings!r}.')
    for name, value in settings.items():
        if name not in parameters:
            known = f"Its parameters are: {', '.join(parameters)}." if parameters else "It has no parameters."
            raise WorkbookError(f'{file}: there is no parameter "{name}". {suggestion(str(name), parameters, known)}')
        values[name] = _converted(parameters[name], value)
        if fault := _fault(parameters[name], values[name]):
            raise WorkbookError(f'{file}: parameter "{name}" {fault}.')
    return values
