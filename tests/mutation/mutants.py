"""Makes every small change to a module's source, one at a time. Prose and types are left alone."""

import ast
from contextlib import contextmanager
from dataclasses import dataclass
from types import CodeType

_OTHER_OPERATORS = {
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.FloorDiv],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.BitXor: [ast.BitOr],
}
_LONGEST_QUOTE = 70


@dataclass
class Mutant:
    name: str  # where it is and what it changes, without a line number, which edits would move
    line: int
    code: CodeType


def mutants_of(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for place, statement, parent, field, index, node in list(_sites(tree, path.stem, None)):
        for change in _changes(node, parent, field, inside_function="(" in place):
            # A bare number could be any of several in its statement: name its comparison.
            named = parent if isinstance(parent, ast.Compare) else node
            shown, before = _quote(statement), _quote(named)
            with _replaced(parent, field, index, ast.copy_location(change, node)):
                code = compile(ast.fix_missing_locations(tree), str(path), "exec")
                after = _quote(change if named is node else parent)
            what = "removed" if node is statement else f"{before} => {after}"
            yield Mutant(f"{place}: {shown}: {what}", node.lineno, code)


def _quote(node):
    text = ast.unparse(node).split("\n")[0].rstrip(":")
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."


def _sites(parent, place, statement):
    for field, value in ast.iter_fields(parent):
        children = enumerate(value) if isinstance(value, list) else [(None, value)]
        for index, node in children:
            if not isinstance(node, ast.AST) or field in (
                "annotation",
                "returns",
                "decorator_list",
            ):
                continue
            if isinstance(node, ast.If | ast.Assign) and "TYPE_CHECKING" in _quote(node):
                continue
            inner = place
            if isinstance(node, ast.ClassDef | ast.FunctionDef):
                inner = f"{place}.{node.name}{'()' * isinstance(node, ast.FunctionDef)}"
            own = node if isinstance(node, ast.stmt) else statement
            yield inner, own, parent, field, index, node
            yield from _sites(node, inner, own)


@contextmanager
def _replaced(parent, field, index, change):
    original = getattr(parent, field)
    changed = change if index is None else [*original[:index], change, *original[index + 1 :]]
    setattr(parent, field, changed)
    yield
    setattr(parent, field, original)


def _changes(node, parent, field, inside_function):
    if field == "test":
        yield from (ast.Constant(True), ast.Constant(False))
    match node:
        case ast.Expr(ast.Constant()) | ast.AnnAssign(value=None):
            pass
        case ast.Return(None) | ast.Assign() | ast.AnnAssign() | ast.AugAssign() | ast.Expr():
            yield ast.Pass()
        case ast.Return(value) if ast.unparse(value) != "None":
            yield ast.Return(ast.Constant(None))
        case ast.Constant(bool(flag)):
            yield ast.Constant(not flag)
        case ast.Constant(int(number)):
            yield from (ast.Constant(number + 1), ast.Constant(number - 1))
        case ast.Constant(str(text)) if text.isidentifier():
            yield ast.Constant("mutant")
        case ast.Name(name, ast.Load()) if name.isupper() and inside_function and field != "func":
            yield ast.Constant("mutant")
        case ast.Name("min" | "max" as name):
            yield ast.Name("min" if name == "max" else "max", ast.Load())
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.BoolOp(op, values):
            yield ast.BoolOp(_OTHER_OPERATORS[type(op)][0](), values)
            for dropped in values:
                rest = [value for value in values if value is not dropped]
                yield ast.BoolOp(op, rest) if rest[1:] else rest[0]
        case ast.BinOp(left, op, right):
            yield from (ast.BinOp(left, o(), right) for o in _OTHER_OPERATORS.get(type(op), ()))
        case ast.Compare(left, ops, rights):
            for place, op in enumerate(ops):
                for other in _OTHER_OPERATORS[type(op)]:
                    yield ast.Compare(left, [*ops[:place], other(), *ops[place + 1 :]], rights)
    if isinstance(node, ast.AugAssign):
        yield from (
            ast.AugAssign(node.target, other(), node.value)
            for other in _OTHER_OPERATORS.get(type(node.op), ())
        )
