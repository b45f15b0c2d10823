# SPDX-License-Identifier: GPL-2.0-only
"""A digest of a function's code, and of all the code of scripts/ that it names, however indirectly.

It is of the syntax, so comments, docstrings and layout are no part of it.
"""

import ast
import functools
import hashlib
import importlib.util
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[1]

# A module's name and a name in it, or "" for the module itself
Name = tuple[str, str]


def is_ours(module: str) -> bool:
    file = getattr(sys.modules.get(module), "__file__", None)
    return file is not None and Path(file).resolve().is_relative_to(SCRIPTS)


def names_set_by(statement: ast.stmt) -> set[str]:
    """The names that a statement binds, or changes as `ENV["A"] = b` and `ENV.update(b)` do"""
    match statement:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
        case ast.Expr(value=ast.Call(func=ast.Attribute(value=owner))):
            targets: list[ast.AST] = [owner]
        case _:
            targets = [node for node in ast.walk(statement)
                       if isinstance(getattr(node, "ctx", None), ast.Store)]
    return {node.id for each in targets for node in ast.walk(each) if isinstance(node, ast.Name)}


@functools.cache
def parse(module: str) -> tuple[list[ast.stmt], dict[str, Name]]:
    """A module's statements, and what each name that it imports stands for."""
    tree = ast.parse(Path(str(sys.modules[module].__file__)).read_bytes())
    imports: dict[str, Name] = {}
    for node in ast.walk(tree):
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and ast.get_docstring(node):
            del node.body[0]
        elif isinstance(node, ast.Import):
            imports |= {each.asname or each.name: (each.name, "") for each in node.names}
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""),
                                                 sys.modules[module].__package__)
            for each in node.names:
                whole = f"{origin}.{each.name}"
                imports[each.asname or each.name] = (
                    (whole, "") if is_ours(whole) else (origin, each.name))
    return tree.body, imports


def names_used_by(statement: ast.stmt, module: str) -> Iterator[Name]:
    imports = parse(module)[1]
    for node in ast.walk(statement):
        if isinstance(node, ast.Name):
            yield imports.get(node.id, (module, node.id))
        elif isinstance(node, ast.Attribute) and (owner := ast.unparse(node.value)) in imports:
            yield imports[owner][0], node.attr


def digest(function: Callable[..., object], *arguments: object) -> str:
    """Arguments count by their repr(), as do the values that a nested function has captured.

    The code of a nested function is that of the whole function around it.
    """
    outermost = function.__qualname__.split(".")[0]
    assert outermost.isidentifier(), f"{function} has no name to find its code by"
    arguments += tuple(cell.cell_contents for cell in function.__closure__ or ())
    code: dict[Name, list[str]] = {}

    def add(module: str, name: str) -> None:
        if (module, name) not in code and is_ours(module):
            statements = [each for each in parse(module)[0] if name in names_set_by(each)]
            code[module, name] = [ast.unparse(each) for each in statements]
            for statement in statements:
                for used in names_used_by(statement, module):
                    add(*used)

    add(function.__module__, outermost)
    text = repr((sorted(filter(None, code.values())), arguments))
    return hashlib.sha256(text.encode()).hexdigest()[:8]
