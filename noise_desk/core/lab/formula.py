"""A model formula. It is parsed against a short list of operators and functions, and never executed as code."""

import ast
import math
import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from noise_desk.core.findings import Topic, error, warning
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.studies import BudgetStudy

LONGEST_FORMULA = 5000
NAME = re.compile(r"[^\W\d]\w*")
# By name: the function and its derivative.
FUNCTIONS: Mapping[str, tuple[Callable[[Any], Any], Callable[[Any], Any]]] = {
    "sqrt": (np.sqrt, lambda x: 0.5 / np.sqrt(x)),
    "exp": (np.exp, np.exp),
    "ln": (np.log, lambda x: 1 / x),
    **dict.fromkeys(("lg", "log10"), (np.log10, lambda x: 1 / (x * math.log(10)))),
    "sin": (np.sin, np.cos),
    "cos": (np.cos, lambda x: -np.sin(x)),
    "tan": (np.tan, lambda x: 1 / np.cos(x) ** 2),
    "asin": (np.arcsin, lambda x: 1 / np.sqrt(1 - x**2)),
    "acos": (np.arccos, lambda x: -1 / np.sqrt(1 - x**2)),
    "atan": (np.arctan, lambda x: 1 / (1 + x**2)),
    "abs": (np.abs, lambda x: x / np.abs(x)),
}
_OPERATORS: Mapping[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: np.power,
}
_SIGNS = str.maketrans({"·": "*", "×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "\n": " ", "\t": " "})
_TOKEN = re.compile(r"\s*(?:([0-9]+(?:[.,][0-9]+)?(?:[eE][+-]?[0-9]+)?|\.[0-9]+)|([^\W\d]\w*)|(\*\*|[-+*/()])|(\S))")


class Formula:
    def __init__(self, study: BudgetStudy, input_names: list[str]) -> None:
        self._study, self._input_names = study, input_names
        self._words: list[str] = []
        if not study.formula.strip():
            raise Unsound(warning(Topic.INPUT_MISSING, study, "formula"))
        if len(study.formula) > LONGEST_FORMULA:
            raise self._fault(Topic.FORMULA_TOO_LARGE, limit=LONGEST_FORMULA)
        text = re.sub(r"^\s*\w+\s*=", "", study.formula).translate(_SIGNS)  # it may be written “y = …”
        try:
            self._root = ast.parse(" ".join(map(self._token, _TOKEN.finditer(text))), mode="eval").body
        except SyntaxError as fault:
            if "nested" in fault.msg:  # Python's parser stops at 200 brackets
                raise self._fault(Topic.FORMULA_TOO_LARGE, limit=LONGEST_FORMULA) from None
            raise self._fault(Topic.FORMULA_MALFORMED) from None
        except (RecursionError, MemoryError):
            raise self._fault(Topic.FORMULA_TOO_LARGE, limit=LONGEST_FORMULA) from None
        # Operands before their operation. A long sum is as deep as it has terms, so nothing here may recurse.
        self._steps: list[ast.expr] = []
        waiting = [self._root]
        while waiting:
            self._steps.append(waiting.pop())
            waiting += self._operands(self._steps[-1])
        self._steps.reverse()

    def _fault(self, code: Topic, **figures: Any) -> Unsound:
        return Unsound(error(code, self._study, "formula", **figures))

    def _token(self, found: re.Match[str]) -> str:
        """Python's parser sees only numbers, operators and numbered names."""
        number, word, sign, other = found.groups()
        if other:
            raise self._fault(Topic.FORMULA_SIGN, text=other)
        if word:
            self._words.append(word)
            return f"w{len(self._words) - 1}"
        return sign or repr(min(float(number.replace(",", ".")), 1e308))

    def _word(self, node: ast.Name) -> str:
        return self._words[int(node.id[1:])]

    def _operands(self, node: ast.expr) -> list[ast.expr]:
        match node:
            case ast.Name() if self._word(node) not in (*self._input_names, "pi"):
                raise self._fault(Topic.FORMULA_UNKNOWN_NAME, text=self._word(node))
            case ast.Name() | ast.Constant():
                return []
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return [left, right]
            case ast.UnaryOp(ast.USub() | ast.UAdd(), inner):
                return [inner]
            case ast.Call(ast.Name() as function, [inner], []):
                if self._word(function) not in FUNCTIONS:
                    raise self._fault(Topic.FORMULA_UNKNOWN_FUNCTION, text=self._word(function), names=tuple(FUNCTIONS))
                return [inner]
        raise self._fault(Topic.FORMULA_MALFORMED)

    @property
    def effort(self) -> float:
        """Of one evaluation, counted in random draws: a function or a power takes about as long as one."""
        slow = [isinstance(each, ast.Call) or isinstance(getattr(each, "op", None), ast.Pow) for each in self._steps]
        return sum(slow) + len(slow) / 20

    def names(self, node: ast.AST | None = None) -> list[str]:
        nodes = list(ast.walk(node or self._root))
        called = {each.func for each in nodes if isinstance(each, ast.Call)}
        words = (self._word(each) for each in nodes if isinstance(each, ast.Name) and each not in called)
        return [word for word in words if word in self._input_names]

    def names_in_denominators(self) -> set[str]:
        divisions = [each for each in ast.walk(self._root) if isinstance(each, ast.BinOp)]
        below = [each.right for each in divisions if isinstance(each.op, ast.Div)]
        below += [
            each.left for each in divisions if isinstance(each.op, ast.Pow) and isinstance(each.right, ast.UnaryOp)
        ]
        return {name for node in below for name in self.names(node)}

    def is_product_of(self, varying: Collection[str]) -> bool:
        """Whether each of these inputs stands at most once, as a plain factor. All else counts as a constant."""
        used = [name for name in self.names() if name in varying]
        varies: dict[ast.expr, bool] = {}
        for node in self._steps:
            inner = [varies[each] for each in self._operands(node)]
            varies[node] = any(inner) or (isinstance(node, ast.Name) and self._word(node) in varying)
            sign = type(getattr(node, "op", None))
            if any(inner) and not (sign in (ast.Mult, ast.USub, ast.UAdd) or (sign is ast.Div and not inner[1])):
                return False
        has_factors = any(isinstance(getattr(each, "op", None), ast.Mult | ast.Div) for each in self._steps)
        return has_factors and len(set(used)) == len(used)

    def _leaf(self, node: ast.expr, values: Mapping[str, Any]) -> Any:
        if isinstance(node, ast.Name):
            return values.get(self._word(node), np.float64(math.pi))
        return np.float64(ast.literal_eval(node))

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """Of numbers or arrays. Where it is not defined, the result is not finite."""
        stack: list[Any] = []
        for node in self._steps:
            match node:
                case ast.BinOp(_, sign, _):
                    stack[-2:] = [_OPERATORS[type(sign)](*stack[-2:])]
                case ast.UnaryOp(sign, _):
                    stack[-1] = -stack[-1] if isinstance(sign, ast.USub) else stack[-1]
                case ast.Call(ast.Name() as function):
                    stack[-1] = FUNCTIONS[self._word(function)][0](stack[-1])
                case _:
                    stack.append(self._leaf(node, values))
        return stack[0]

    def linearised(self, values: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        """The value, and the exact sensitivity to each input."""
        stack: list[tuple[Any, Any]] = []
        with np.errstate(all="ignore"):
            for node in self._steps:
                stack.append(self._with_gradient(node, stack, values))
        value, gradient = stack[0]
        return float(value), dict(zip(self._input_names, gradient.tolist(), strict=True))

    def _with_gradient(
        self, node: ast.expr, stack: list[tuple[Any, Any]], values: Mapping[str, float]
    ) -> tuple[Any, Any]:
        match node:
            case ast.BinOp(_, sign, _):
                (b, db), (a, da) = stack.pop(), stack.pop()
                if isinstance(sign, ast.Div) and b == 0:
                    raise self._fault(Topic.FORMULA_DIVIDES_BY_ZERO)
                value = _OPERATORS[type(sign)](a, b)
                by_a, by_b = _partials(sign, a, b, value)
                gradient = (by_a * da if da.any() else da) + (by_b * db if db.any() else db)
            case ast.UnaryOp(sign, _):
                value, gradient = ((-1 if isinstance(sign, ast.USub) else 1) * each for each in stack.pop())
            case ast.Call(ast.Name() as function):
                (a, da), (own, derivative) = stack.pop(), FUNCTIONS[self._word(function)]
                value, gradient = own(a), derivative(a) * da if da.any() else da
            case _:
                value, named = np.float64(self._leaf(node, values)), self.names(node)
                gradient = np.array([float(name in named) for name in self._input_names])
        if not abs(value) < 1e100 or not (np.abs(gradient) < 1e100).all():
            raise self._fault(Topic.FORMULA_UNDEFINED)
        return value, gradient


def _partials(sign: ast.operator, a: Any, b: Any, value: Any) -> tuple[Any, Any]:
    match sign:
        case ast.Mult():
            return b, a
        case ast.Div():
            return 1 / b, -value / b
        case ast.Pow():
            return b * np.power(a, b - 1), value * np.log(a)
    return 1, 1 if isinstance(sign, ast.Add) else -1
