"""Rules for every test: seeded properties, and no address but loopback."""

import ipaddress
import os
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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
