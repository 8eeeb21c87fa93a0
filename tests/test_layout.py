"""The rules of docs/contributing.md that import-linter cannot check."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "trendlab"
TREES = {path.relative_to(PACKAGE): ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")}
PROMISED_HOOKS = {"_statistic", "_ratio", "_estimate"}


def names_defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.id if isinstance(node, ast.Name) else node.attr


def trespasses(trees):
    folders = defaultdict(set)
    for path, tree in trees.items():
        for name in names_defined(tree):
            folders[name].add(path.parts[0])
    for path, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[:2] != ["trendlab", path.parts[0]]:
                yield from (f"{path}: {each.name}" for each in node.names if each.name[0] == "_" != each.name[1])
            if isinstance(node, ast.Attribute) and node.attr[0] == "_" != node.attr[1]:
                inherited = ast.unparse(node.value) in ("self", "super()") and node.attr in PROMISED_HOOKS
                elsewhere = folders[node.attr] and path.parts[0] not in folders[node.attr]
                if elsewhere and not inherited:
                    yield f"{path}: {node.attr}"


def test_no_folder_uses_an_underscore_name_of_another():
    assert list(trespasses(TREES)) == []
    planted = {Path("labs/planted.py"): ast.parse("test._measure(sample)")}
    assert list(trespasses(TREES | planted)) == [f"{Path('labs/planted.py')}: _measure"]


def test_no_text_or_list_is_multiplied_by_a_condition():
    literals = (ast.JoinedStr, ast.List, ast.Tuple)
    found = [
        f"{path}:{node.lineno}"
        for path, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult) and isinstance(node.right, ast.Compare)
        if isinstance(node.left, literals) or isinstance(getattr(node.left, "value", None), str)
    ]
    assert found == []


@pytest.mark.parametrize("folder", sorted({path.parts[0] for path in TREES if len(path.parts) > 1}))
def test_the_tests_mirror_the_package(folder):
    assert any((Path(__file__).parent / folder).glob("test_*.py"))
