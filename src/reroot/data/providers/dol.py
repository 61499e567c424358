"""The Department of Labor's weekly claims report."""

from datetime import date

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read


def download(client: Client, source: Source) -> Download:
    """Download the national report for all years, and take one of its series."""
    year = date.today().year
    form = {
        "level": "us",
        "strtdate": str(source.since),
        "enddate": str(year),
        "final_yr": str(year + 1),
        "filetype": "xml",
        "submit": "Submit",
    }
    query = Query(
        source.provider,
        "unemploy/wkclaims/report.asp",
        "r539cy.xml",
        form=form,
        mark="<r539cyNational",  # the states' report has another root
        slowness=3,
        flaky=True,
    )
    reply = client.send(query)
    return Download(read(reply, source.code), [reply])
