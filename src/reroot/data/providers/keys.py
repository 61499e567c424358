"""Optional API keys: they come from the environment, and go nowhere but to their provider."""

import logging
import os
from urllib.parse import quote_plus

BLS = "BLS_API_KEY"
FRED = "FRED_API_KEY"


def get(variable: str) -> str:
    """Return a key, or "" if there is none."""
    return os.environ.get(variable, "").strip()


def hide(text: str) -> str:
    for variable in (BLS, FRED):
        if key := get(variable):
            text = text.replace(key, "***").replace(quote_plus(key), "***")
    return text


def _hide_in_log(record: logging.LogRecord) -> bool:
    record.msg, record.args = hide(record.getMessage()), None
    return True


# FRED takes its key in the address, and urllib3 logs addresses.
for _logger in ("urllib3.connection", "urllib3.connectionpool"):
    logging.getLogger(_logger).addFilter(_hide_in_log)
