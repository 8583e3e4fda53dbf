"""The templates against the source that uses them."""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path
from string import Formatter

import vrpcore
from vrpcore.cli import main
from vrpcore.messages import TEMPLATES

PACKAGE = Path(vrpcore.__file__).parent
TREES = {path: ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
COMPUTED = ("schema-", "fault-", "unserved-", "rule-", "one-of-", "remedy-", "goods-", "fleet-")
COMPUTED += ("comes-to-",)
# The readers' shorthands for making a message, each with the position of its code.
SHORTHANDS = dict.fromkeys(("doubt", "note", "say", "question", "error"), 0)
SHORTHANDS |= {"BadCell": 0, "bad_answer": 0, "refuse": 1}
ERROR_OF = re.compile(r"(\w+Error|Question|TooBig)\.of")


def parts(code):
    entry = TEMPLATES[code]
    return [entry] if isinstance(entry, str) else entry


def placeholders(template):
    for _, name, spec, _ in Formatter().parse(template):
        if name and not name.startswith("@"):
            yield re.split(r"[.\[]", name)[0]
        yield from placeholders(spec) if spec else ()


def texts(tree):
    """The string literals, without docstrings."""
    remarks = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    nodes = (node for node in ast.walk(tree) if isinstance(node, ast.Constant))
    return [node.value for node in nodes if isinstance(node.value, str) and node not in remarks]


def literals(node, scope):
    """The codes that an expression may be. For a variable, those last assigned to it."""
    if isinstance(node, ast.IfExp):
        return literals(node.body, scope) + literals(node.orelse, scope)
    if isinstance(node, ast.Constant):
        return [node.value]
    if isinstance(node, ast.Name):
        binders = [n for n in ast.walk(scope) if isinstance(n, ast.Assign | ast.For)]
        for binder in sorted(binders, key=lambda n: -n.lineno):
            is_loop = isinstance(binder, ast.For)
            target, value = (
                (binder.target, binder.iter) if is_loop else (binder.targets[0], binder.value)
            )
            names = {n.id for n in ast.walk(target) if isinstance(n, ast.Name)}
            if node.id in names and binder.lineno < node.lineno:
                return literals(value, scope) or [t for t in texts(value) if t in TEMPLATES]
    return []


def uses():
    """Each literal code, with its place and the fields given, or None if they are unpacked."""
    for path, tree in TREES.items():
        readers = path.relative_to(PACKAGE).parts[0] in ("io", "travel")
        makers = {"Message": 0} | (SHORTHANDS if readers else {})
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        scopes = {node: scope for scope in (tree, *functions) for node in ast.walk(scope)}
        for node, scope in scopes.items():
            if isinstance(node, ast.Call):
                maker = node.func.body if isinstance(node.func, ast.IfExp) else node.func
                position = makers.get(getattr(maker, "id", getattr(maker, "attr", "")))
                position = 0 if ERROR_OF.fullmatch(ast.unparse(maker)) else position
                if position is not None and len(node.args) > position:
                    given = {keyword.arg for keyword in node.keywords}
                    for code in literals(node.args[position], scope):
                        yield code, f"{path.name}:{node.lineno}", None if None in given else given


def test_every_code_has_a_template_whose_fields_are_given():
    found = list(uses())
    assert len(found) > 300
    for code, place, given in found:
        assert code in TEMPLATES, place
        needed = {name for part in parts(code) for name in placeholders(part)}
        assert given is None or needed <= given, place


def test_every_template_is_used():
    written = {text for tree in TREES.values() for text in texts(tree)}
    assert [code for code in TEMPLATES.keys() - written if not code.startswith(COMPUTED)] == []


def test_no_code_is_defined_twice():
    files = (PACKAGE / "messages").glob("*.toml")
    codes = Counter(code for file in files for code in tomllib.loads(file.read_text("utf-8")))
    assert [code for code, times in codes.items() if times > 1] == []


def test_only_the_command_line_spells_its_flags():
    flags = {flag for c in main.commands.values() for option in c.params for flag in option.opts}
    spelt = re.compile(rf"(?<![\w-])({'|'.join(f for f in flags if f.startswith('--'))})(?![\w-])")
    found = [code for code in TEMPLATES if spelt.search(" ".join(parts(code)))]
    for path, tree in TREES.items():
        if path.parent.name != "cli" and path.name != "__main__.py":
            found += [f"{path.name}: {text}" for text in texts(tree) if spelt.search(text)]
    assert found == []


def test_options_are_named_only_in_advice_which_the_dashboard_can_drop():
    assert [code for code in TEMPLATES if re.search(":(option|choice)", parts(code)[0])] == []
