"""A CEK machine, as a student might write it. It prints the value of each phrase of a syntax tree.

    cek check --run 'python3 examples/machine.py {tree}' --generate 100 traces/mfae

It has functions, `let`, `letrec`, `if`, arithmetic and assignment. That is all of MFAE, and most of
Lambda: it lacks exceptions and continuations, and does not print a function as a term. Every
variable is a cell of the store.
"""

import json
import operator
import sys
from typing import Any

Node = dict[str, Any]
Env = dict[str, int]  # from names to addresses
Store = tuple[Any, ...]  # from addresses to values; a step makes a new one
Frames = tuple[Any, ...]  # () or (frame, the rest)
# ("eval", node, env, store, k) or ("apply", value, store, k)
State = tuple[Any, ...]


def quotient(a: int, b: int) -> int:
    if b == 0:
        sys.exit("error[division-by-zero]")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


OPERATORS: dict[str, Any] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "quotient": quotient,
    "negate": operator.neg,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def compute(op: str, *operands: Any) -> Any:
    if any(type(operand) is not int for operand in operands):
        sys.exit("error[wrong-type]")
    return OPERATORS[op](*operands)


def address(name: str, env: Env) -> int:
    if name not in env:
        sys.exit(f"error[unbound-variable]: {name}")
    return env[name]


def bind(name: str, value: Any, env: Env, store: Store) -> tuple[Env, Store]:
    return {**env, name: len(store)}, (*store, value)


def bind_rec(name: str, function: Node, env: Env, store: Store) -> tuple[Env, Store]:
    return bind(name, (function, {**env, name: len(store)}), env, store)


def evaluate(node: Node, env: Env, store: Store, k: Frames) -> State:
    match node:
        case {"tag": "int", "value": digits}:
            return "apply", int(digits), store, k
        case {"tag": "var", "name": name}:
            return "apply", store[address(name, env)], store, k
        case {"tag": "lambda"}:
            return "apply", (node, env), store, k
        case {"tag": "call", "function": function, "args": [argument]}:
            return "eval", function, env, store, (("argument", argument, env), k)
        case {"tag": "unary", "op": op, "operand": operand}:
            return "eval", operand, env, store, (("unary", op), k)
        case {"tag": "binary", "op": op, "left": left, "right": right}:
            return "eval", left, env, store, (("right", op, right, env), k)
        case {"tag": "if", "test": test, "then": then, "else": otherwise}:
            return "eval", test, env, store, (("if", then, otherwise, env), k)
        case {"tag": "let", "name": name, "value": value, "body": body}:
            return "eval", value, env, store, (("let", name, body, env), k)
        case {"tag": "letrec", "bindings": [{"name": name, "value": function}], "body": body}:
            return "eval", body, *bind_rec(name, function, env, store), k
        case {"tag": "seq", "first": first, "second": second}:
            return "eval", first, env, store, (("then", second, env), k)
        case {"tag": "set", "name": name, "value": value}:
            return "eval", value, env, store, (("set", name, env), k)
        case {"tag": "set-op", "name": name, "op": op, "value": value}:
            variable = {"tag": "var", "name": name}
            result = {"tag": "binary", "op": op, "left": variable, "right": value}
            return "eval", result, env, store, (("set", name, env), k)
    raise NotImplementedError(node["tag"])


def apply(value: Any, store: Store, frame: tuple[Any, ...], k: Frames) -> State:
    match frame:
        case ("argument", argument, env):
            if not isinstance(value, tuple):
                sys.exit("error[not-a-function]")
            return "eval", argument, env, store, (("call", value), k)
        case ("call", (function, own_env)):
            return "eval", function["body"], *bind(function["params"][0], value, own_env, store), k
        case ("unary", op):
            return "apply", compute(op, value), store, k
        case ("right", op, right, env):
            return "eval", right, env, store, (("compute", op, value), k)
        case ("compute", op, left):
            return "apply", compute(op, left, value), store, k
        case ("if", then, otherwise, env):
            if not isinstance(value, bool):
                sys.exit("error[wrong-type]")
            return "eval", then if value else otherwise, env, store, k
        case ("let", name, body, env):
            return "eval", body, *bind(name, value, env, store), k
        case ("then", second, env):
            return "eval", second, env, store, k
        case ("set", name, env):
            cell = address(name, env)
            return "apply", value, (*store[:cell], value, *store[cell + 1 :]), k
    raise NotImplementedError(frame[0])


def run(node: Node, env: Env, store: Store) -> tuple[Any, Store]:
    state: State = ("eval", node, env, store, ())
    while True:
        match state:
            case ("eval", node, env, store, k):
                state = evaluate(node, env, store, k)
            case ("apply", value, store, (frame, k)):
                state = apply(value, store, frame, k)
            case ("apply", value, store, ()):
                return value, store


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        phrases = json.load(file)["phrases"]
    env: Env = {"true": 0, "false": 1}
    store: Store = (True, False)
    for phrase in phrases:
        match phrase:
            case {"tag": "define", "name": name, "value": node}:
                value, store = run(node, env, store)
                env, store = bind(name, value, env, store)
            case {"tag": "define-rec", "name": name, "value": function}:
                env, store = bind_rec(name, function, env, store)
            case _:
                value, store = run(phrase, env, store)
                print("<function>" if isinstance(value, tuple) else json.dumps(value))


if __name__ == "__main__":
    main()
