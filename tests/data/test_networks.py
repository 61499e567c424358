"""Bad networks, played on loopback: each is named for what it is, with its remedy."""

import shutil
import socket
import ssl
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from provider_server import ProviderServer, made_up_series

from reroot import files
from reroot.data.catalog import load_catalog
from reroot.data.providers.client import Patience
from reroot.data.providers.fetching import fetch
from reroot.data.store.vintages import Store
from reroot.pipeline.launch.invocation import runnable

SERIES = made_up_series()
CATALOG = load_catalog(files.PROJECT)
JAPAN = CATALOG.model_copy(update={"series": {"japan_cpi": CATALOG.series["japan_cpi"]}})


@pytest.fixture
def attempt(tmp_path, monkeypatch):
    """Fetch from an address; return the report, and note the pauses in place of making them."""
    for variable in ("REROOT_OFFLINE", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"):
        monkeypatch.delenv(variable, raising=False)

    def attempt(url, catalog=JAPAN, **patience):
        monkeypatch.setenv("REROOT_BASE_URL", url)
        return fetch(Store(tmp_path), catalog, patience=Patience(sleep=pauses.append, **patience))

    attempt.pauses = pauses = []
    return attempt


@pytest.fixture
def port():
    """A port that refuses connections, until it is told to listen."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound


def address(port):
    return f"http://127.0.0.1:{port.getsockname()[1]}"


def use_proxy(monkeypatch, url):
    for variable in ("NO_PROXY", "no_proxy", "ALL_PROXY", "all_proxy"):
        monkeypatch.delenv(variable, raising=False)
    for variable in ("HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"):
        monkeypatch.setenv(variable, url)


@pytest.mark.parametrize(("hangs", "cause"), [(False, "no network"), (True, "timed out")])
def test_when_nothing_answers_the_whole_job_gives_up_after_two_waits(attempt, port, hangs, cause):
    if hangs:
        port.listen()
    started = time.monotonic()
    report = attempt(address(port), CATALOG, reply=0.1)
    assert time.monotonic() - started < 3
    assert (report.vintage, len(report.missing), attempt.pauses) == (None, 12, [2])
    assert all(cause in each.message for each in report.attempts)


def test_a_reply_may_take_longer_than_a_connection(attempt):
    with ProviderServer(SERIES) as server:
        server.delays = [0.3, 0.3]
        assert attempt(server.url, connect=0.2).attempts[0].ok
    assert attempt.pauses == []


def test_an_unreachable_provider_is_retried_and_then_left_alone(tmp_path, port, monkeypatch):
    pauses = []
    with ProviderServer(SERIES) as server:
        server.receive_downloads(monkeypatch)
        providers = {
            name: provider.model_copy(
                update={"url": address(port) if name == "oecd" else server.url}
            )
            for name, provider in CATALOG.providers.items()
        }
        monkeypatch.delenv("REROOT_BASE_URL")
        series = {key: CATALOG.series[key] for key in ("ppi_us", "italy_unemployment")}
        server.fail("istat", (404, {}, b""))
        catalog = CATALOG.model_copy(update={"providers": providers, "series": series})
        report = fetch(Store(tmp_path), catalog, patience=Patience(sleep=pauses.append))
    assert ["cannot connect" in each.message for each in report.attempts].count(True) == 2
    assert (report.missing, pauses) == ([], [2, 8, 30])


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("openssl"), reason="needs OpenSSL")
def test_a_companys_certificate_is_named_until_the_system_trusts_it(attempt, tmp_path, monkeypatch):
    certificate, key = tmp_path / "company.pem", tmp_path / "key.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=company"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run(["openssl", *request.split(), *names], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with ProviderServer(SERIES, tls) as server:
        message = attempt(server.url).attempts[0].message
        assert "certificate of 127.0.0.1 is not trusted (self" in message
        assert "no network" not in message
        # The first is OpenSSL's name for the system's store, which requests alone ignores.
        for variable in ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"):
            with monkeypatch.context() as patch:
                patch.setenv(variable, str(certificate))
                assert attempt(server.url).attempts[0].ok
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "absent.pem"))
        assert "REQUESTS_CA_BUNDLE" in attempt(server.url).attempts[0].message
    assert attempt.pauses == []


class _LockedProxy(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.send_error(407)

    do_GET = do_CONNECT = do_HEAD

    def log_message(self, *args):
        pass


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_a_login_is_named(attempt, port, monkeypatch, scheme):
    with HTTPServer(("127.0.0.1", 0), _LockedProxy) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.005], daemon=True).start()
        use_proxy(monkeypatch, f"http://me:hunter2@127.0.0.1:{proxy.server_port}")
        attempts = attempt(address(port).replace("http", scheme)).attempts
        proxy.shutdown()
    assert all("HTTP 407). Set HTTPS_PROXY" in each.message for each in attempts)
    assert "hunter2" not in repr(attempts)
    assert attempt.pauses == []


def test_a_dead_proxy_is_named(attempt, port, monkeypatch):
    use_proxy(monkeypatch, address(port))
    assert "cannot connect to the proxy" in attempt(address(port)).attempts[0].message


def test_a_failed_name_look_up_is_named(attempt, port, monkeypatch):
    def unknown(*arguments):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", unknown)
    assert "cannot look up" in attempt(address(port)).attempts[0].message


def test_advice_names_a_program_that_the_user_has(tmp_path, monkeypatch):
    script = tmp_path / ".venv/bin/reroot"
    files.write_text(script, "")
    script.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "executable", str(script.with_name("python")))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert runnable("Try 'reroot data check'.") == "Try '.venv/bin/reroot data check'."
    monkeypatch.setenv("PATH", str(script.parent))
    assert runnable("Try 'reroot data check'.") == "Try 'reroot data check'."


def test_a_fetch_without_a_network_names_the_cause_once(cli, tmp_path, monkeypatch):
    with ProviderServer({}) as closed:
        closed.receive_downloads(monkeypatch)
    done = cli("data", "fetch", "--dir", tmp_path)
    assert done.status == 2
    assert (done.out + done.err).count("cannot connect to 127.0.0.1 (refused)") == 1
