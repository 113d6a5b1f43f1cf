"""Judges rewrites of Python by making them on its tree.

Reads lines of JSON: a file's text, and for each rule its pattern, its template and our result.
A hole is a name that starts with hole_. Prints one word for each rule: same, agrees, differs or broken.
"""
import ast
import json
import sys
import warnings

warnings.simplefilter("ignore")
sys.setrecursionlimit(20000)


def hole(node):
    return node.id if isinstance(node, ast.Name) and node.id.startswith("hole_") else None


def fields(node):
    return [(name, value) for name, value in ast.iter_fields(node) if name not in ("ctx", "kind", "type_comment")]


def matches(pattern, node, taken):
    if hole(pattern):
        taken[pattern.id] = node
        return isinstance(node, ast.expr) and not isinstance(node, (ast.Starred, ast.Slice))
    if type(pattern) is not type(node):
        return False
    if isinstance(pattern, list):
        return len(pattern) == len(node) and all(matches(p, n, taken) for p, n in zip(pattern, node))
    if isinstance(pattern, ast.AST):
        return all(matches(value, getattr(node, name), taken) for name, value in fields(pattern))
    return pattern == node


def shape(node, rule=None, taken=None):
    """Returns a tree as tuples, with a rule applied or with a template's holes filled."""
    if isinstance(node, list):
        return tuple(shape(each, rule, taken) for each in node)
    if not isinstance(node, ast.AST):
        return repr(node)
    if taken and hole(node):
        return taken[node.id]
    found = {}
    if rule and matches(rule[0], node, found):
        return shape(rule[1], None, {name: shape(value, rule) for name, value in found.items()})
    return (type(node).__name__, *(shape(value, rule, taken) for _, value in fields(node)))


def parse_rule(pattern, template):
    rule = [ast.parse(text).body[0] for text in (pattern, template)]
    return [each.value for each in rule] if all(isinstance(each, ast.Expr) for each in rule) else rule


def judge(tree, nodes, pattern, template, result):
    rule = parse_rule(pattern, template)
    is_found = any(type(node) is type(rule[0]) and matches(rule[0], node, {}) for node in nodes)
    if not is_found and result is None:
        return "same"
    try:
        ours = shape(tree if result is None else ast.parse(result))
    except SyntaxError:
        return "broken"
    return "agrees" if ours == shape(tree, rule) else "differs"


for line in sys.stdin:
    job = json.loads(line)
    try:
        tree = ast.parse(job["Text"])
    except (SyntaxError, ValueError):
        print("same " * len(job["Rules"]))
        continue
    nodes = list(ast.walk(tree))
    print(*(judge(tree, nodes, *rule) for rule in job["Rules"]))
