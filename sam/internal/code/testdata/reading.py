"""Prints, for the files named on the standard input, what Python's own parser makes of them."""
import ast
import io
import itertools
import json
import sys
import tokenize

CODE, COMMENT, STRING, UNREAD = 0, 1, 2, 9


def read(data):
    text = data.decode()
    tree = ast.parse(data)
    lines = io.StringIO(text, newline="\n").readlines() + [""]
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(position):
        row, column = position
        line = lines[row - 1]
        return starts[row - 1] + (column if line.isascii() else len(line[:column].encode()))

    regions, opener_of, opened, formatted = [], {}, [], []
    for token in tokenize.generate_tokens(io.StringIO(text, newline="\n").readline):
        name = tokenize.tok_name[token.type]
        if name not in ("COMMENT", "STRING", "OP") and not name.endswith(("STRING_START", "STRING_END")):
            continue
        start, end = offset(token.start), offset(token.end)
        if name == "OP" and token.string == "(":
            opened.append(start)
        elif name == "OP" and token.string == ")":
            opener_of[end] = opened.pop()
        elif name.endswith("STRING_START"):
            formatted.append(start)
        elif name != "OP":
            start = formatted.pop() if name.endswith("STRING_END") else start
            regions.append({"Start": start, "End": end, "Kind": COMMENT if name == "COMMENT" else STRING})
            # Before version 3.12 an f-string is one token, so only its ends are compared.
            first, last = data.find(b"{", start, end), data.rfind(b"}", start, end)
            if name != "COMMENT" and b"f" in data[start : start + 2].lower().split(b"'")[0].split(b'"')[0] and 0 <= first < last:
                regions.append({"Start": first, "End": last + 1, "Kind": UNREAD})
    calls = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and (end := starts[node.end_lineno - 1] + node.end_col_offset) in opener_of:
            calls.append({"Start": opener_of[end], "End": end})
    return {"Regions": regions, "Calls": calls}


readings = {}
for path in sys.stdin.read().splitlines():
    try:
        with open(path, "rb") as file:
            readings[path] = read(file.read())
    except (SyntaxError, ValueError, tokenize.TokenError):
        readings[path] = {"Broken": True}
json.dump(readings, sys.stdout)
