import errno
import fcntl
import sys
from collections import namedtuple
from functools import cache
from importlib import import_module

import numpy as np
import pytest

from wavecore._jit import fingerprint, object_cache
from wavecore._jit.formulas import source_digest
from wavecore._jit.kernel import kernel
from wavecore._jit.program import Program

CALLEE = """
from wavecore._jit.kernel import formula

@formula
def scaled(x):
    return {factor} * x
"""
CALLER = """
from callee import scaled
from wavecore._jit.kernel import kernel

@kernel
def scale(values):
    values[0] = scaled(values[0])
"""


@kernel
def add(values, amount, row):
    values[row, 1] += amount


@kernel
def count_down(running):
    running[0] -= 1


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Import a kernel and its callee afresh, as a new process would, with a private cache."""
    (tmp_path / "caller.py").write_text(CALLER)
    (tmp_path / "cache").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(object_cache, "cache_folder", lambda: tmp_path / "cache")

    def start():
        source_digest.cache_clear()
        monkeypatch.setattr(object_cache, "_loaded", {})
        monkeypatch.setattr(object_cache, "_engine", cache(object_cache._engine.__wrapped__))
        for name in ("caller", "callee"):
            sys.modules.pop(name, None)
        return import_module("caller").scale

    return start


def factor_of(scale):
    values = np.ones(1)
    scale.bind(values)()
    return values[0]


def test_the_cache_is_used_until_a_callee_is_edited(start, tmp_path):
    def entries():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.o")}

    (tmp_path / "callee.py").write_text(CALLEE.format(factor=2))
    assert factor_of(start()) == 2
    first = entries()
    assert factor_of(start()) == 2
    assert entries() == first != {}
    (tmp_path / "callee.py").write_text(CALLEE.format(factor=3))
    assert factor_of(start()) == 3


def test_an_edit_during_a_run_does_not_poison_the_cache(start, tmp_path):
    (tmp_path / "callee.py").write_text(CALLEE.format(factor=2))
    imported_before = start()
    (tmp_path / "callee.py").write_text(CALLEE.format(factor=3))
    assert factor_of(imported_before) == 2
    assert factor_of(start()) == 3


def test_a_damaged_entry_is_compiled_again(start, tmp_path):
    (tmp_path / "callee.py").write_text(CALLEE.format(factor=2))
    factor_of(start())
    (entry,) = tmp_path.rglob("*.o")
    entry.write_bytes(entry.read_bytes()[:200])
    assert factor_of(start()) == 2


def test_a_program_repeats_kernels_and_python_in_order():
    values, running, seen = np.zeros((2, 3)), np.array([3]), []
    calls = [add.bind(values, 0.5, 1), lambda: seen.append(values[1, 1]), count_down.bind(running)]
    Program(calls).repeated(running)()
    assert seen == [0.5, 1.0, 1.5]
    assert values.sum() == 1.5


def test_an_error_in_python_stops_a_compiled_loop():
    running = np.array([3])
    with pytest.raises(ZeroDivisionError):
        Program([count_down.bind(running), lambda: 1 / 0]).repeated(running)()
    assert running[0] == 2


@pytest.mark.parametrize("amount", [np.ones(4)[::2], np.array(0.5), np.float32(0.5)])
def test_an_argument_that_would_be_misread_is_refused(amount):
    with pytest.raises(TypeError):
        add.bind(np.zeros((2, 3)), amount, 1)


@kernel
def total(values, out):
    for value in values:
        out[0] += value


@pytest.mark.parametrize("size", [0, 3])
@pytest.mark.parametrize("writeable", [False, True])
def test_an_array_may_be_empty_or_read_only(size, writeable):
    values, out = np.ones(size), np.zeros(1)
    values.flags.writeable = writeable
    total.bind(values, out)()
    assert out[0] == size


IMPORTS = {
    "a constant": ("from callee import C", "C", "C = {}"),
    "a module's constant": ("import callee", "callee.C", "C = {}"),
    "an array": (
        "from callee import C",
        "C[1000]",
        "import numpy\nC = numpy.ones(2000)\nC[1000]={}",
    ),
    "a named tuple": (
        "from callee import C",
        "C.a",
        "from collections import namedtuple\nC = namedtuple('Limits', 'a')({})",
    ),
}


@pytest.mark.parametrize(("line", "value", "callee"), IMPORTS.values(), ids=IMPORTS)
def test_an_edit_to_what_a_kernel_imports_is_seen(start, tmp_path, line, value, callee):
    caller = CALLER.replace("from callee import scaled", line).replace("scaled(values[0])", value)
    (tmp_path / "caller.py").write_text(caller)
    for factor in (2, 3):
        (tmp_path / "callee.py").write_text(callee.format(factor))
        assert factor_of(start()) == factor


def test_the_order_of_a_named_tuples_fields_is_seen():
    def first(pair, out):
        out[0] = pair.a

    out = np.zeros(1)
    for fields, expected in (("a b", 1), ("b a", 2)):
        kernel(first).bind(namedtuple("Pair", fields)(1.0, 2.0), out)()
        assert out[0] == expected


def test_numbas_version_and_settings_are_in_the_key(monkeypatch, tmp_path):
    def key():
        return fingerprint.fingerprint(factor_of, ())

    monkeypatch.chdir(tmp_path)
    keys = [key()]
    monkeypatch.setenv("NUMBA_NUM_THREADS", "7")
    assert key() == keys[0]
    for name in ("NUMBA_OPT", "NUMBA_BOUNDSCHECK", "NUMBA_LOOP_VECTORIZE"):
        monkeypatch.setenv(name, "0")
        keys.append(key())
    (tmp_path / ".numba_config.yaml").write_text("opt: 1")
    keys.append(key())
    monkeypatch.setattr(fingerprint, "_versions", fingerprint._versions.__wrapped__)
    monkeypatch.setattr("importlib.metadata.version", lambda name: "0.1")
    assert len({*keys, key()}) == 6


def test_code_made_under_a_programs_own_settings_is_not_kept(start, tmp_path, monkeypatch):
    (tmp_path / "callee.py").write_text(CALLEE.format(factor=2))
    factor_of(start())
    (entry,) = tmp_path.rglob("*.o")
    entry.unlink()
    monkeypatch.setattr("numba.core.config.BOUNDSCHECK", 1)
    assert factor_of(start()) == 2
    assert not entry.exists()


@pytest.mark.parametrize("locks", ["not supported", "never released"])
def test_a_lock_left_behind_does_not_hang_a_run(start, tmp_path, monkeypatch, locks):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "no locks")

    (tmp_path / "callee.py").write_text(CALLEE.format(factor=2))
    factor_of(start())
    (entry,) = tmp_path.rglob("*.o")
    entry.unlink()
    with entry.with_suffix(".lock").open("w") as lock:
        print(1, "another-host", sep="\n", file=lock, flush=True)
        if locks == "never released":
            fcntl.flock(lock, fcntl.LOCK_EX)
            monkeypatch.setattr(object_cache, "_LONGEST_WAIT", 0.2)
        else:
            monkeypatch.setattr(fcntl, "flock", unsupported)
        assert factor_of(start()) == 2
    assert entry.exists()


@kernel
def describe(block, out):
    out[0], out[1], out[2] = block.size, block.itemsize, block[1, 2, 3]
    out[3], out[4], out[5] = block.strides


def test_a_kernel_sees_the_whole_layout_of_an_array():
    block, out = np.arange(24, dtype=np.int32).reshape(2, 3, 4), np.zeros(6, int)
    describe.bind(block, out)()
    assert out.tolist() == [24, 4, 23, *block.strides]
