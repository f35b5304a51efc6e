"""Certificates as JSON data, with numbers as strings, and back."""

import re
from fractions import Fraction

from coursekit.errors import InputError
from coursekit.lp.certificates import (
    Certificate,
    Infeasibility,
    Leaf,
    Optimality,
    Split,
    Tree,
    Unboundedness,
)
from coursekit.lp.program import Vector

_NUMBER = re.compile(r"-?[0-9]{1,4000}(/[1-9][0-9]{0,3999})?")


def certificate_data(certificate: Certificate) -> dict[str, object]:
    if isinstance(certificate, Tree):
        return {
            "type": "tree",
            "x": None if certificate.x is None else list(map(str, certificate.x)),
            "roundings": [list(map(str, y)) for y in certificate.roundings],
            "nodes": list(map(_node_data, certificate.nodes)),
        }
    vectors = {name: list(map(str, values)) for name, values in certificate._asdict().items()}
    return {"type": type(certificate).__name__.lower(), **vectors}


def _node_data(node: Split | Leaf) -> dict[str, object]:
    if isinstance(node, Leaf):
        return {"type": "infeasible" if node.infeasible else "bound", "y": list(map(str, node.y))}
    return {"type": "split", **node._asdict(), "at": str(node.at)}


def certificate_from(data: object) -> Certificate:
    """The inverse of `certificate_data`. Whether it proves anything is for the checker to say."""
    match data:
        case {"type": "optimality", "x": x, "y": y}:
            return Optimality(_vector(x, "x"), _vector(y, "y"))
        case {"type": "infeasibility", "y": y}:
            return Infeasibility(_vector(y, "y"))
        case {"type": "unboundedness", "x": x, "ray": ray}:
            return Unboundedness(_vector(x, "x"), _vector(ray, "ray"))
        case {"type": "tree", "x": x, "roundings": list(roundings), "nodes": list(nodes)}:
            return Tree(
                None if x is None else _vector(x, "x"),
                tuple(_vector(y, f"rounding {k}") for k, y in enumerate(roundings)),
                tuple(_node(node, f"node {k}") for k, node in enumerate(nodes)),
            )
    raise _damaged("its type is unknown, or an entry of that type is missing")


def _node(data: object, name: str) -> Split | Leaf:
    match data:
        case {"type": "infeasible" | "bound" as kind, "y": y}:
            return Leaf(_vector(y, f"y in {name}"), kind == "infeasible")
        case {"type": "split", "variable": j, "at": str(at), "down": down, "up": up}:
            if (
                _NUMBER.fullmatch(at)
                and "/" not in at
                and all(type(i) is int for i in (j, down, up))
            ):
                return Split(j, int(at), down, up)
    raise _damaged(f"{name} is neither a split at an integer nor a leaf")


def _vector(data: object, name: str) -> Vector:
    if isinstance(data, list) and all(isinstance(a, str) and _NUMBER.fullmatch(a) for a in data):
        return tuple(map(Fraction, data))
    raise _damaged(f'{name} is not a list of numbers such as "-2/5"')


def _damaged(cause: str) -> InputError:
    return InputError(f"the certificate is damaged: {cause}")
