"""The cache of machine code may be full, damaged or read-only."""

import errno

import pytest
from numba.core.caching import IndexDataCacheFile

from reroot.kernels import compiler


def double(x):
    return 2 * x


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(compiler, "_CACHES", [str(tmp_path / "cache")])
    return tmp_path / "cache"


def test_a_full_cache_costs_only_time(cache, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert compiler.kernel(double)(2.0) == 4


@pytest.mark.parametrize("suffix", [".nbi", ".nbc"])
def test_a_damaged_cache_is_filled_anew(suffix, cache):
    compiler.kernel(double)(2.0)
    (path,) = cache.rglob(f"*{suffix}")
    path.write_bytes(path.read_bytes()[:40])
    assert compiler.kernel(double)(2.0) == 4
    again = compiler.kernel(double)
    assert again(2.0) == 4
    assert again.stats.cache_hits


def test_without_a_writable_cache_no_older_code_is_served(cache):
    cache.write_text("Not even root can make a folder in a file.")
    compiled = compiler.kernel(double)
    assert compiled(2.0) == 4
    assert compiled.stats.cache_path is None
