"""Teach Numba `span`, `call_at` and the like, which have to be written in LLVM's terms."""

import operator
import sys
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.callconv import RETCODE_USEREXC, excinfo_ptr_t
from numba.core.imputils import RefType, iternext_impl
from numba.extending import lower_builtin, models, register_model, type_callable

from wavecore._jit.call import call_at, give_way, observe, prefetch, publish
from wavecore._jit.formulas import span


class SpanType(types.SimpleIteratorType):
    pass


_SPAN = SpanType("span", types.int64)
type_callable(span)(lambda context: lambda start, stop: _SPAN)
type_callable(call_at)(lambda context: lambda address, pointer: types.void)
type_callable(publish)(lambda context: lambda words, index, value: types.void)
type_callable(observe)(lambda context: lambda words, index: types.int64)
type_callable(prefetch)(lambda context: lambda address: types.void)
type_callable(give_way)(lambda context: lambda: types.void)


@register_model(SpanType)
class SpanModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        index, bound = types.EphemeralPointer(types.int64), types.int64
        super().__init__(manager, kind, [("index", index), ("start", bound), ("stop", bound)])


@lower_builtin(span, types.Integer, types.Integer)
def lower_span(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    given = zip(arguments, signature.args, strict=True)
    start, stop = (context.cast(builder, value, kind, types.int64) for value, kind in given)
    state = context.make_helper(builder, _SPAN)
    state.index, state.start, state.stop = cgutils.alloca_once_value(builder, start), start, stop
    return state._getvalue()


@lower_builtin("iternext", SpanType)
@iternext_impl(RefType.UNTRACKED)
def lower_next(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    """A C loop: its index promises not to overflow, and never to lie below its start."""
    state = context.make_helper(builder, _SPAN, arguments[0])
    index = builder.load(state.index)
    result.set_valid(builder.icmp_signed("<", index, state.stop))
    result.yield_(index)
    builder.assume(builder.icmp_signed(">=", index, state.start))
    builder.store(builder.add(index, index.type(1), flags=["nsw"]), state.index)


@lower_builtin(call_at, types.int64, types.int64)
def lower_call_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    byte_pointer = ir.IntType(8).as_pointer()
    entry = ir.FunctionType(byte_pointer, [byte_pointer]).as_pointer()
    address, pointer = arguments
    words = builder.inttoptr(pointer, byte_pointer)
    error = builder.call(builder.inttoptr(address, entry), [words])
    with builder.if_then(cgutils.is_not_null(builder, error), likely=False):
        builder.store(builder.bitcast(error, excinfo_ptr_t), builder.function.args[1])
        builder.ret(RETCODE_USEREXC)
    return context.get_dummy_value()


def _word(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    words = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(words.data, [arguments[1]])


@lower_builtin(publish, types.Array, types.Integer, types.Integer)
def lower_publish(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store_atomic(arguments[2], _word(context, builder, signature, arguments), "release", 8)
    return context.get_dummy_value()


@lower_builtin(observe, types.Array, types.Integer)
def lower_observe(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load_atomic(_word(context, builder, signature, arguments), "acquire", 8)


@lower_builtin(prefetch, types.int64)
def lower_prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    place, flag = builder.inttoptr(arguments[0], cgutils.voidptr_t), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [place.type, flag, flag, flag])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [place, flag(0), flag(2), flag(1)])  # to read, from L2, as data
    return context.get_dummy_value()


@lower_builtin(give_way)
def lower_give_way(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, name = ir.FunctionType(ir.IntType(32), []), "sched_yield"
    if sys.platform == "win32":
        name = "SwitchToThread"
    builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [])
    return context.get_dummy_value()


class ForwardVector(types.Array):
    """A vector whose indices are taken as unsigned, so none is tested for counting from the end."""


register_model(ForwardVector)(models.ArrayModel)


def _lower_unsigned(operation: Any, *values: Any) -> None:
    @lower_builtin(operation, ForwardVector, types.Integer, *values)
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector, index, *rest), (data, place, *more) = signature.args, arguments
        plain = signature.return_type(types.Array(vector.dtype, 1, "C"), types.uintp, *rest)
        place = context.cast(builder, place, index, types.uintp)
        return context.get_function(operation, plain)(builder, (data, place, *more))


_lower_unsigned(operator.getitem)
_lower_unsigned(operator.setitem, types.Any)
