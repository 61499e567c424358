"""Kernels run in Python until compiling pays, and the cache of machine code may fail them."""

import errno
import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

from reroot.kernels import compiler, machine_code
from reroot.methods.registry import METHODS

# Calls every method once, and prints the results. "compiled" as an argument compiles first.
FIRST_CALLS = """
import json, sys, warnings
import numpy as np
from reroot.kernels import compiler
from reroot.methods.registry import TESTS

warnings.simplefilter("error")
if "compiled" in sys.argv:
    compiler.always_compile()
x, noise = np.random.default_rng(0).standard_normal((2, 300))
y, results = (x + noise).cumsum()[2::3], {}
for name, test in TESTS.items():
    given = [y, x] if name == "mcadf" else [y, x[2::3]] if "cadf" in name else [y]
    with warnings.catch_warnings(action="ignore", category=sys.modules["reroot"].RerootWarning):
        results[name] = test(*given).to_dict()
print(json.dumps({"numba": "numba" in sys.modules, "results": results}))
"""


def double(x):
    return 2 * x


def add_doubles(total, count):
    for _ in range(count):
        total[0] += double(1.0)


def log_in_place(values):
    for i in range(len(values)):
        values[i] = math.log(values[i])


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(machine_code, "_CACHES", [str(tmp_path / "cache")])
    return tmp_path / "cache"


@pytest.fixture
def new_process(cache, monkeypatch):
    monkeypatch.setattr(compiler, "_PROCESS", compiler._Process())


def test_first_calls_compile_nothing_and_agree_with_compiled_ones(tmp_path):
    def run(*arguments, **environment):
        command = [sys.executable, "-c", FIRST_CALLS, *arguments]
        done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return json.loads(done.stdout)

    in_python, compiled = run(NUMBA_CACHE_DIR=str(tmp_path)), run("compiled")
    assert (in_python["numba"], compiled["numba"]) == (False, True)
    assert {"adf", "kpss", "garch_lr"} <= compiled["results"].keys() <= METHODS.keys()
    for name, result in compiled["results"].items():
        digits = 1e-4 if name == "garch_lr" else 1e-9  # an optimiser stops on a flat top
        for key, value in result.items():
            found = in_python["results"][name][key]
            is_number = isinstance(value, float) or key == "critical_values"
            assert found == (pytest.approx(value, rel=digits) if is_number else value), (name, key)


def test_a_loop_or_a_large_call_is_compiled_and_says_so_once(new_process, capsys):
    looped, large = compiler.kernel(double), compiler.kernel(log_in_place)
    assert type(looped(np.float64(2))) is float
    assert looped.compiled is None
    assert capsys.readouterr().err == ""
    assert [looped(2.0) for _ in range(300)] == [4] * 300
    large(np.ones(100_000))
    assert looped.compiled.signatures
    assert large.compiled.signatures
    assert capsys.readouterr().err == compiler.NOTICE + "\n"


def test_a_small_call_that_proves_slow_starts_anew_as_machine_code(new_process, monkeypatch):
    monkeypatch.setattr(compiler, "_LEAST_SECONDS", 0.01)
    monkeypatch.setitem(globals(), "double", compiler.kernel(double))
    slow, total = compiler.kernel(add_doubles), np.zeros(1)
    slow(total, 10**8)  # Python would need a minute
    assert slow.compiled.signatures
    assert total[0] == 2 * 10**8


def test_stored_code_is_loaded_without_a_word(new_process, capsys):
    machine_code.for_python(log_in_place)(np.ones(1))
    stored = compiler.kernel(log_in_place)
    stored(np.ones(100_000))
    assert stored.compiled.stats.cache_hits
    assert capsys.readouterr().err == ""


def test_where_python_would_raise_the_answer_is_that_of_machine_code(new_process):
    values = np.array([math.e, 0.0, 1.0])
    compiler.kernel(log_in_place)(values)
    assert values.tolist() == [1, -math.inf, 0]


def test_the_workflow_always_compiles(new_process):
    compiler.always_compile()
    kernel = compiler.kernel(double)
    assert kernel(2.0) == 4
    assert kernel.compiled.signatures


@pytest.mark.parametrize(
    "private", ["numba.core.caching.FunctionCache", "numba.core.cpu.CPUTargetOptions"]
)
def test_a_change_inside_numba_costs_only_time(private, cache, monkeypatch):
    with monkeypatch.context() as changed:
        changed.delattr(private)
        compiled = machine_code.for_python(double)
    assert compiled(2.0) == 4


def test_a_full_cache_costs_only_time(cache, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert machine_code.for_python(double)(2.0) == 4


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
def test_a_damaged_cache_is_filled_anew(suffix, cache):
    machine_code.for_python(double)(2.0)
    (path,) = cache.rglob(f"*{suffix}")
    path.write_bytes(path.read_bytes()[:40])
    assert machine_code.for_python(double)(2.0) == 4
    again = machine_code.for_python(double)
    assert again(2.0) == 4
    assert again.stats.cache_hits


def test_without_a_writable_cache_no_older_code_is_served(cache):
    cache.write_text("Not even root can make a folder in a file.")
    compiled = machine_code.for_python(double)
    assert compiled(2.0) == 4
    assert compiled.stats.cache_path is None
