"""The bundled list of the kernels that each kind of scene calls, and the types of their arguments.

Numba learns a kernel's types only when it is called. With the list, kernels can be compiled before that, side by side.
A list that is out of date costs only time. `assets/build_kernel_list.py` writes it.
"""

import ast
import json
import pkgutil
import zlib
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import from_dtype, types

from beeball.core import paths

Signature = tuple[Any, ...]  # Numba's type for each argument


class Call(NamedTuple):
    kernel: str  # as "module:function"
    arguments: tuple[str, ...]  # the names of their types


def calls_for(features: Collection[str]) -> list[Call]:
    """What a scene with these features calls, smallest first. An unlisted kind gets those of the kinds within it."""
    kinds = {frozenset(kind.split()): calls for kind, calls in _stored()["kinds"].items()}
    lines = kinds.get(frozenset(features)) or [line for kind in kinds if kind <= {*features} for line in kinds[kind]]
    return [Call(kernel, tuple(arguments)) for kernel, *arguments in map(str.split, dict.fromkeys(lines))]


def signature_of(call: Call) -> Signature:
    return tuple(map(_type_named, call.arguments))


def write(kinds: Mapping[frozenset[str], Sequence[tuple[str, Signature]]]) -> None:
    """Store the kernels and signatures that each set of features leads to."""
    definitions: dict[str, str] = {}
    lines = {
        " ".join(sorted(features)): [
            " ".join([kernel, *(_name_of(each, definitions) for each in signature)]) for kernel, signature in calls
        ]
        for features, calls in kinds.items()
    }
    content = {"kinds": lines, "types": definitions}
    paths.KERNEL_LIST.write_text(json.dumps(content, indent=1, sort_keys=True) + "\n", encoding="utf-8")


@cache
def _stored() -> Any:
    return json.loads(paths.KERNEL_LIST.read_text(encoding="utf-8"))


def _name_of(numba_type: Any, definitions: dict[str, str]) -> str:
    """A number's type has its NumPy name. Any other is named after its definition, which is added to `definitions`."""
    if isinstance(numba_type, types.Array):
        access = "writable" if numba_type.mutable else "readonly"
        words = ["array", _name_of(numba_type.dtype, definitions), str(numba_type.ndim), numba_type.layout, access]
    elif isinstance(numba_type, types.Record):
        words = ["record", str(numba_type.dtype)]
    elif isinstance(numba_type, types.BaseTuple):
        python_class = getattr(numba_type, "instance_class", tuple)
        items = (_name_of(item, definitions) for item in numba_type)
        words = ["tuple", f"{python_class.__module__}:{python_class.__qualname__}", *items]
    else:
        return str(numba_type)
    definition = " ".join(words)
    name = f"{words[0]}-{zlib.crc32(definition.encode()):08x}"
    definitions[name] = definition
    return name


@cache
def _type_named(name: str) -> Any:
    match _stored()["types"].get(name, name).split():
        case ["array", item, dimensions, layout, access]:
            return types.Array(_type_named(item), int(dimensions), layout, readonly=access == "readonly")
        case ["record", *dtype]:
            return from_dtype(np.dtype(ast.literal_eval(" ".join(dtype))))
        case ["tuple", python_class, *items]:
            return types.BaseTuple.from_types(list(map(_type_named, items)), pkgutil.resolve_name(python_class))
        case _:
            return from_dtype(np.dtype(name))
