"""A loopback server that serves given series in every provider's layout, and fails on demand.

    with ProviderServer(made_up_series()) as server:
        server.receive_downloads(monkeypatch)
        server.fail("bls", "server error", times=1)
        ...

Series are pandas Series with a normal index, keyed by series id. Paths and codes are written out
here, not taken from config/sources.yaml, so that a slip in that file fails a test.
"""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import numpy as np
import pandas as pd
from provider_layouts import COUNTRIES, LAYOUTS, bls_answer
from statsmodels.datasets import nile

from reroot import timeline

PATHS = {
    "bls": ("/publicAPI/v1/timeseries/data/", "/publicAPI/v2/timeseries/data/"),
    "dol": "/unemploy/wkclaims/report.asp",
    "fed": "/releases/h10/data/FRB_h10_xml.zip",
    "fed_history": ("/releases/h10/hist/dat89_ge.txt", "/releases/h10/hist/dat96_ge.txt"),
    "bundesbank": "/rest/download/BBEX3/D.USD.DEM.AA.AC.000",
    "worldbank": "/en/doc/1ad246272dbbc437c74323719506aa0c-0350012021/original/Inflation-data.xlsx",
    "oecd": "/public/rest/data/OECD.SDD.",
    "dbnomics": "/v22/series/",
    "istat": "/SDMXWS/rest/data/IT1,151_1193_DF_DCCV_TAXDISOCCU1_UNT2020_8,1.0",
    "bis": "/api/v2/data/dataflow/BIS/WS_LONG_CPI/1.0/M.JP.628",
    "fred": "/graph/fredgraph.csv",
    "alfred": "/graph/alfredgraph.csv",
    "fred_api": "/fred/series/observations",
    "philadelphia": "/-/media/FRBP/Assets/Surveys-And-Data/real-time-data/data-files/xlsx/rucQ",
    "punitroots": "/r-forge/punitroots/989518cf5f334b5e8637532b9c12facd3abfa159/pkg/data/OECDunemp",
    "rdatasets": "/Rdatasets/csv/datasets/Nile.csv",
    "urca": "/cran/urca/93e7fb6bea1673925b34f0aba1a654011acff74a/data/npext.rda",
}
FAULTS = (
    "time-out",
    "too many requests",  # 429, with Retry-After: 7
    "server error",
    "web page",
    "cut off",  # half of the declared length
    "cut off unannounced",  # half of the body, and no declared length
    "spent quota",
    "wrong series",
    "dropped",  # the connection is closed without a reply
)


def made_up_series(seed=0):
    """Wandering values of a plausible size, over the papers' samples, and the real Nile."""
    rng = np.random.default_rng(seed)

    def wander(index, level):
        steps = rng.normal(scale=0.1 / np.sqrt(len(index)), size=len(index))
        return pd.Series(level * np.exp(steps.cumsum()), index).round(4 if level < 1000 else 0)

    months = pd.period_range("1976-01", "2015-12", freq="M")
    days = pd.bdate_range("1978-01-02", "2002-06-28")
    flow = nile.load_pandas().data["volume"].to_numpy()
    return {
        "nile_flow": pd.Series(flow, pd.period_range("1871", "1970", freq="Y")),
        "us_unemployment": wander(months, 6),
        "us_continued_claims": wander(pd.date_range("1979-01-06", "2015-01-03", freq="7D"), 3e6),
        "dem_per_usd": wander(days[days.year < 1999], 2),
        "usd_per_eur": wander(days[days.year >= 1999], 1.1),
        "usd_per_gbp": wander(days, 1.7),
        "jpy_per_usd": wander(days, 150),
        **{series_id: wander(months, 80) for series_id in COUNTRIES.values()},
        "italy_unemployment": wander(pd.period_range("1977Q1", "2010Q4", freq="Q"), 9),
        "japan_cpi": wander(months, 95),
    }


def real_series(folder):
    tables = {
        path.stem: pd.read_csv(path, index_col=0, parse_dates=True) for path in folder.iterdir()
    }
    return {
        key: table[key].set_axis(timeline.normalise(table.index)) for key, table in tables.items()
    }


def inject_faults(server):
    """Make each first source of a series fail once, in a way that a bad network would."""
    faults = {
        "bls": "dropped",
        "dol": "web page",
        "fed": "cut off",
        "fed_history": "dropped",
        "oecd": "too many requests",
        "dbnomics": "server error",
        "istat": "server error",
        "bis": (200, {}, b""),
    }
    for provider, fault in faults.items():
        server.fail(provider, fault, times=1)


@dataclass
class Request:
    provider: str
    path: str
    fields: dict  # the query, with the form or JSON body
    headers: Message


class ProviderServer(ThreadingHTTPServer):
    def __init__(self, series, tls=None):
        """`tls` is an SSLContext with the server's certificate."""
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.delays = []  # seconds before each of the next replies
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server_port}"
        self.series = dict(series)  # other keys than series ids are served as FRED ids
        self.series_at = {}  # provider -> the series that it has in place of the common ones
        self.archive = {}  # ISO day -> the series that ALFRED has for it
        self.pinned = {}  # provider -> the bytes of its pinned file
        self.requests = []
        self.closing = threading.Event()
        self._faults = {}

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.005], daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def receive_downloads(self, monkeypatch):
        """Point every provider here, for this process and its children, and allow downloads."""
        monkeypatch.setenv("REROOT_BASE_URL", self.url)
        for variable in ("REROOT_OFFLINE", "BLS_API_KEY", "FRED_API_KEY"):
            monkeypatch.delenv(variable, raising=False)

    def fail(self, provider, fault, times=10**6):
        """Make a provider's next replies fail: one of FAULTS, or (status, headers, body)."""
        assert provider in PATHS
        assert fault in FAULTS or isinstance(fault, tuple)
        self._faults[provider] = (fault, times)

    def asked(self, provider):
        return [request for request in self.requests if request.provider == provider]

    def next_fault(self, provider):
        fault, times = self._faults.get(provider, (None, 0))
        self._faults[provider] = (fault, times - 1)
        return fault if times > 0 else None

    def body(self, request, wrong):
        """Lay out a reply. A KeyError means that the server has no such series."""
        if request.provider in ("urca", "punitroots"):
            return b"another file" if wrong else self.pinned[request.provider]
        series = self.series | self.series_at.get(request.provider, {})
        day = request.fields.get("vintage_date") or request.fields.get("realtime_start")
        if day and request.provider != "fred":
            series = self.archive[day]
        content = LAYOUTS[request.provider](series, request, wrong)
        return content.encode() if isinstance(content, str) else content


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *args):
        pass

    def do_HEAD(self):
        self._send(200, {}, b"")

    def do_GET(self):
        address = urlsplit(self.path)
        path = unquote(address.path)
        provider = next((name for name, known in PATHS.items() if path.startswith(known)), None)
        posted = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        is_json = self.headers.get("Content-Type") == "application/json"
        fields = json.loads(posted) if is_json else dict(parse_qsl(posted))
        request = Request(provider, path, dict(parse_qsl(address.query)) | fields, self.headers)
        self.server.requests.append(request)
        fault = self.server.next_fault(provider)
        if fault == "time-out":
            self.server.closing.wait()
        elif fault != "dropped":
            self._send(*self._reply(request, fault))

    do_POST = do_GET

    def _reply(self, request, fault):
        if isinstance(fault, tuple):
            return fault
        if fault == "spent quota" and request.provider == "bls":
            note = "Sorry, the daily threshold for this address has been reached."
            return 200, {}, bls_answer("REQUEST_NOT_PROCESSED", [note], {}).encode()
        if fault in _CANNED:
            return _CANNED[fault]
        try:
            body = self.server.body(request, fault == "wrong series")
        except KeyError:
            body = None
        if body is None:
            return 404, {}, b"NoRecordsFound"
        if fault in ("cut off", "cut off unannounced"):
            length = len(body) if fault == "cut off" else None
            return 200, {"Content-Length": length}, body[: len(body) // 2]
        return 200, {}, body

    def _send(self, status, headers, body):
        self.server.closing.wait(self.server.delays.pop(0) if self.server.delays else 0)
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        with suppress(ConnectionError):  # the client may have given up
            self.wfile.write(body)


_CANNED = {
    "too many requests": (429, {"Retry-After": 7}, b"Slow down"),
    "spent quota": (429, {"Retry-After": 3600}, b"Quota exceeded"),
    "server error": (503, {}, b"Service unavailable"),
    "web page": (200, {}, b"<!DOCTYPE html>\n<html><body>Down for maintenance</body></html>"),
}
