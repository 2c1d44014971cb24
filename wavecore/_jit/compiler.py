"""Turn a kernel into object code with Numba. Only a first run imports this."""

import ctypes
import runpy
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, reduce
from itertools import accumulate, count
from types import FunctionType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core import callconv, config, datamodel
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from wavecore._jit.call import Liberties
from wavecore._jit.intrinsics import ForwardVector
from wavecore._jit.object_cache import target_machine

# What `_entry` takes an array of Numba's to be
ARRAY_FIELDS = "meminfo", "parent", "nitems", "itemsize", "data", "shape", "strides"
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
# No flag here assumes that values are finite, so a blow-up is still seen.
_FAST_MATH = {"contract", "nsz"}
_CODE_SETTINGS = "OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "ENABLE_AVX", "CPU_NAME"


def obstacle() -> str | None:
    """Why this Numba's object code cannot be called as `CompiledCall` does, if it cannot."""
    if vars(config)["DISABLE_JIT"]:
        return "compiling is turned off"
    array = datamodel.default_manager[numba.types.Array(numba.float64, 2, "C")]
    words = array.get_argument_type()
    # Five single words, and then a shape and strides of two each
    sizes = [len(part) if isinstance(part, tuple | list) else 1 for part in words]
    if tuple(getattr(array, "_fields", ())) != ARRAY_FIELDS or sizes != [1, 1, 1, 1, 1, 2, 2]:
        return f"Numba {numba.__version__} lays out its arrays in an unknown way"
    data, size = callconv.excinfo_t.elements[:2]
    if not data.is_pointer or str(size) != "i32":
        return f"Numba {numba.__version__} lays out its exceptions in an unknown way"
    return None


def follows_environment() -> bool:
    """Whether Numba's settings are those that the fingerprint saw, and not a program's own."""
    fresh = runpy.run_path(config.__file__)
    return all(repr(fresh.get(n)) == repr(getattr(config, n, None)) for n in _CODE_SETTINGS)


def ordinary_function(
    name: str, function: Any, callees: Iterable[Any], kinds: Any, liberties: Liberties
) -> Callable[..., None]:
    """The kernel as Numba itself would call it. Under its `name`, Numba's cache is never stale."""
    code, scope = function.__code__, function.__globals__
    renamed = FunctionType(code, scope, name, function.__defaults__, function.__closure__)
    renamed.__qualname__ = name
    compiled = _dispatcher(renamed, callees, liberties)
    with suppress(RuntimeError):  # no folder can be written
        compiled.enable_caching()
    entry: Callable[..., None] = compiled.compile(tuple(map(_numba_type, kinds)))
    return entry


def object_code(
    name: str, function: Any, callees: Iterable[Any], kinds: Any, liberties: Liberties
) -> bytes:
    """It defines `error name(words)`, which `CompiledCall` calls."""
    types = tuple(_numba_type(kind, liberties.stencils) for kind in kinds)
    compiled = _dispatcher(function, callees, liberties, **_UNWRAPPED)
    compiled.compile(types)
    body, source = compiled.overloads[types].fndesc.llvm_func_name, compiled.inspect_llvm(types)
    module = llvm.parse_assembly(source + _entry(name, body, kinds))
    for symbol in (*module.functions, *module.global_variables):
        if symbol.is_declaration:
            _require_in_libc(symbol.name)
        elif symbol.name != name:
            symbol.linkage = "internal"
    return bytes(target_machine().emit_object(module))


class _Unaliased(Compiler):
    """Marks each array as C's `restrict` does. LLVM gives up on checking many for overlap."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()


def _dispatcher(function: Any, callees: Iterable[Any], liberties: Liberties, **options: Any) -> Any:
    for callee in callees:
        _teach(callee)
    fast_math = _FAST_MATH | ({"reassoc"} if liberties.reorder else set())
    if liberties.stencils:
        options["pipeline_class"] = _Unaliased
    return numba.njit(fastmath=fast_math, **_OPTIONS, **options)(function)


def _numba_type(kind: tuple[Any, ...], forward: bool = False) -> Any:
    if isinstance(kind[0], type):
        group, _, members = kind
        return numba.types.BaseTuple.from_types([_numba_type(m, forward) for m in members], group)
    element, ndim = numba.from_dtype(kind[0]), kind[1]
    if forward and ndim == 1:
        return ForwardVector(element, 1, "C", name=f"forward vector of {element}")
    return numba.types.Array(element, ndim, "C") if ndim else element


def _leaves(kinds: Any) -> Iterator[tuple[Any, int]]:
    for kind in kinds:
        yield from _leaves(kind[2]) if isinstance(kind[0], type) else [kind]


def _entry(name: str, body: str, kinds: Any) -> str:
    """Numba's functions take places for a result and an exception, and then every word in turn."""
    lines = [f'define ptr @"{name}"(ptr %words) {{', "%result = alloca ptr", "%error = alloca ptr"]
    places, arguments = count(), list[str]()

    def load(kind: str) -> str:
        k = next(places)
        lines.append(f"%p{k} = getelementptr i64, ptr %words, i64 {k}")
        lines.append(f"%w{k} = load {kind}, ptr %p{k}")
        return f"{kind} %w{k}"

    def times(product: str, factor: str) -> str:
        lines.append(f"%m{len(lines)} = mul {product}, {factor.split()[1]}")
        return f"i64 %m{len(lines) - 1}"

    for dtype, ndim in _leaves(kinds):
        if not ndim:
            arguments.append(load("double" if dtype.kind == "f" else "i64"))
            continue
        data, shape, item = load("ptr"), [load("i64") for _ in range(ndim)], f"i64 {dtype.itemsize}"
        strides = [*accumulate(shape[:0:-1], times, initial=item)][::-1]
        arguments += ["ptr null", "ptr null", reduce(times, shape), item, data, *shape, *strides]
    words = "".join(f", {argument}" for argument in arguments)
    lines += [
        f'%status = call i32 @"{body}"(ptr %result, ptr %error{words})',
        "%raised = icmp sgt i32 %status, 0",
        "%pickled = load ptr, ptr %error",
        "%answer = select i1 %raised, ptr %pickled, ptr null",
        "ret ptr %answer }",
    ]
    return "\n".join(["", *lines])


def _require_in_libc(symbol: str) -> None:
    if not symbol.startswith("llvm.") and not hasattr(ctypes.CDLL(None), symbol):
        raise TypeError(f"a kernel runs without Numba's runtime, so it cannot call {symbol}")


@cache
def _teach(function: Any) -> None:
    register_jitable(forceinline=True, fastmath=_FAST_MATH, **_OPTIONS, **_UNWRAPPED)(function)
