"""The Department of Labor's weekly claims report."""

from datetime import date

from reroot.data.catalog import Source
from reroot.data.providers.client import Client, Query
from reroot.data.providers.replies import Download, read, require_mention


def download(client: Client, source: Source) -> Download:
    year = date.today().year
    form = {
        "level": "us",
        "strtdate": str(source.since),
        "enddate": str(year),
        "final_yr": str(year + 1),
        "filetype": "xml",
        "submit": "Submit",
    }
    path = "unemploy/wkclaims/report.asp"
    reply = client.send(Query(source.provider, path, "r539cy.xml", form=form, slow=True))
    require_mention(reply, "<r539cyNational")  # the states' report has another root
    return Download(read(reply, source.code), [reply])
