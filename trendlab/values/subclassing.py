"""Making a user's subclass of a frozen dataclass behave as it reads.

Python's dataclasses know only of annotated fields. Left alone, they would ignore `trend = "c"` in a class body, and
take two objects for equal that differ in what their `__init__` stored.
"""

from __future__ import annotations

import dataclasses
import functools
from typing import Any

import numpy as np

_ARGUMENTS = "_made_with"


def is_ours(kind: type) -> bool:
    return kind.__module__.startswith("trendlab.")


def definer(kind: type, name: str) -> type:
    """The class from which `kind` gets an attribute; `object` if it has none."""
    return next((base for base in kind.__mro__ if name in vars(base)), object)


def has_written_init(kind: Any) -> bool:
    """Whether a person wrote the class's `__init__`, and not the dataclass decorator."""
    return not kind.__init__.__code__.co_qualname.startswith("__create_fn__")


def settings(value: Any) -> dict[str, Any]:
    """An object's fields, and whatever else it has stored, in slots or not."""
    kind = type(value)
    slots = [name for base in kind.__mro__ for name in vars(base).get("__slots__", ()) if not name.startswith("__")]
    names = [field.name for field in dataclasses.fields(value)] + slots + list(getattr(value, "__dict__", ()))
    return {
        name: getattr(value, name, None)
        for name in names
        if name != _ARGUMENTS and not isinstance(getattr(kind, name, None), functools.cached_property)
    }


def constructor_arguments(value: Any) -> tuple[tuple[Any, ...], dict[str, Any]]:
    """The positional and keyword arguments that make this value, without those at their defaults."""
    if has_written_init(type(value)):
        return vars(value).get(_ARGUMENTS, ((), {}))
    return (), changed_fields(value)


def changed_fields(value: Any) -> dict[str, Any]:
    fields = [field for field in dataclasses.fields(value) if field.init]
    return {f.name: getattr(value, f.name) for f in fields if not same(getattr(value, f.name), f.default)}


def same(a: Any, b: Any) -> bool:
    """`a == b`, as one truth value even where they hold arrays."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if isinstance(a, list | tuple) and type(a) is type(b):
        return len(a) == len(b) and all(map(same, a, b))
    if hasattr(a, "__array__") or hasattr(b, "__array__"):
        return a is b or np.array_equal(a, b)
    return a is b or bool(a == b)


def _equal(self: Any, other: Any) -> bool:
    if type(other) is not type(self):
        return NotImplemented
    ignored = dict.fromkeys(field.name for field in dataclasses.fields(self) if not field.compare)
    return same(settings(self) | ignored, settings(other) | ignored)


def _shown(self: Any) -> str:
    hidden = [field.name for field in dataclasses.fields(self) if not field.repr]
    shown = [f"{name}={content!r}" for name, content in settings(self).items() if name not in hidden]
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _remembering_arguments(kind: type, *args: Any, **kwargs: Any) -> Any:
    value: Any = object.__new__(kind)
    vars(value)[_ARGUMENTS] = args, kwargs
    return value


def _take_defaults_from_the_body(kind: Any) -> None:
    """Slip in a dataclass above `kind`, whose fields have the defaults that the body of `kind` gives."""
    fields = []
    for field in dataclasses.fields(kind):
        default = vars(kind).get(field.name, field)
        if isinstance(default, dataclasses.Field) or hasattr(default, "__get__"):
            continue
        how: Any = {"default": default} if default.__hash__ else {"default_factory": lambda kept=default: kept}
        fields.append((field.name, field.type, dataclasses.field(kw_only=field.kw_only, **how)))
    if fields:
        declared = [base for base in kind.__mro__[1:] if "__dataclass_fields__" in vars(base)]
        parent = next(base for base in declared if not has_written_init(base))
        defaults = dataclasses.make_dataclass(
            f"{kind.__name__}Defaults", fields, bases=(parent,), namespace={"__module__": kind.__module__}, frozen=True
        )
        bases = [defaults if base is parent else base for base in kind.__bases__]
        kind.__bases__ = tuple(bases if defaults in bases else [*bases, defaults])


def adopt(kind: Any) -> None:
    """Prepare a user's subclass. What it defines for itself is left alone."""
    _take_defaults_from_the_body(kind)
    for name, method in (("__eq__", _equal), ("__repr__", _shown)):
        if is_ours(definer(kind, name)) or getattr(kind, name) is method:
            setattr(kind, name, method)  # on the class itself, or the dataclass decorator would write its own
    if has_written_init(kind) and definer(kind, "__new__") is object:
        kind.__new__ = staticmethod(_remembering_arguments)
