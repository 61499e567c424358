"""Rules for every test: seeded properties, and no address but loopback."""

import ipaddress
import os
import socket
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from runs import reroot, small_project

from reroot.cli import main
from reroot.kernels.compiler import always_compile

collect_ignore = ["pipeline/toy_paper"]  # it can be imported only where a test copies it

# No digit may depend on the order of the tests. test_compiler.py runs the kernels uncompiled.
always_compile()

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=30,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def _require_loopback(host):
    try:
        allowed = host in (None, "localhost") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        allowed = False
    if not allowed:
        pytest.fail(f"A test tried to reach {host}; only loopback is allowed.")


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """Child processes inherit REROOT_OFFLINE; a test with a local server unsets it."""
    resolve = socket.getaddrinfo

    def guarded(host, *args, **kwargs):
        _require_loopback(host)
        return resolve(host, *args, **kwargs)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setenv("REROOT_OFFLINE", "1")
    monkeypatch.setenv("NO_PROXY", "*")


@pytest.fixture(scope="session")
def real_data():
    """The folder with the early/ and late/ vintages and the providers' files in formats/."""
    folder = os.environ.get("REROOT_TEST_DATA")
    if not folder:
        pytest.skip("REROOT_TEST_DATA is unset, so the real data files are not at hand")
    return Path(folder).resolve()


@pytest.fixture
def rng():
    return np.random.default_rng(2026)


@pytest.fixture
def cli(capsys):
    """Call the command line in this process; return its exit status, output and errors."""

    def call(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return SimpleNamespace(status=stopped.value.code, **capsys.readouterr()._asdict())

    return call


@pytest.fixture(scope="session")
def replication(tmp_path_factory):
    """A folder with a run of all papers at few replications, on the real data if at hand."""
    folder = small_project(tmp_path_factory.mktemp("all papers"), scale=0.01)
    if real := os.environ.get("REROOT_TEST_DATA"):
        reroot(
            "data", "import", Path(real).resolve() / "early", "--vintage", "early", folder=folder
        )
    return SimpleNamespace(
        folder=folder, real=bool(real), output=reroot("run", folder=folder).stdout
    )
