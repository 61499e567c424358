"""Describe a package as an RO-Crate: its files, its data's credits, and the run that made it."""

import mimetypes
import re
from pathlib import PurePosixPath
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from reroot import files
from reroot.pipeline.provenance.contents import CHECKSUMS, SOURCE, Contents, Members, Withheld
from reroot.pipeline.provenance.readme import command, datasets
from reroot.report.facts import RunFacts

_SPDX = "https://spdx.org/licenses/"
_TYPES = mimetypes.MimeTypes(filenames=()).types_map[True]  # Python's own, not the machine's


def describe(members: Members, contents: Contents, facts: RunFacts, created: str) -> bytes:
    crate = ROCrate()

    def note(identifier: str, kind: str, **properties: Any) -> ContextEntity:
        stated = {key: value for key, value in properties.items() if value}
        return crate.add(ContextEntity(crate, identifier, {"@type": kind, **stated}))

    held = {
        name: crate.add_file(dest_path=name, properties=_properties(name, members[name]))
        for name in sorted(members)
    }
    crate.add_file(dest_path=CHECKSUMS, properties={"name": CHECKSUMS})
    crate.name, crate.datePublished = facts.title, created
    crate.description = (
        f"Code, data and results of a run of reroot on {facts.data.phrase}. "
        "'python3 rebuild.py' makes the results again."
    )
    terms = "reroot is under the MIT licence. Each series keeps its publisher's terms."
    crate.license = [
        note(
            _address_of(name),
            "CreativeWork",
            name=name,
            description=f"The studies and results. {terms}",
        )
        for name in contents.licences
    ] or note("#terms", "CreativeWork", name="Terms of use", description=terms)
    if contents.authors:
        crate.root_dataset["author"] = [
            note(f"#author-{number}", "Person", name=name)
            for number, name in enumerate(contents.authors, 1)
        ]
    series = [
        note(
            f"#series-{data.record.series}",
            "Dataset",
            name=data.name,
            description=data.record.definition or data.record.description,
            variableMeasured=data.unit and f"{data.name}, in {data.unit}",
            creditText=data.record.citation,
            copyrightNotice=data.record.rights,
            url=data.record.address,
            temporalCoverage=f"{data.record.first}/{data.record.last}",
            conditionsOfAccess=data.withheld and _conditions(data.withheld),
            encoding=[held[name] for name in data.files if name in held],
        )
        for data in datasets(facts, contents)
    ]
    program = note(
        "#reroot",
        "SoftwareApplication",
        name="reroot",
        url=contents.wheel,  # reroot has no address of its own but this copy
        version=facts.environment["version"],
        license=note(_SPDX + "MIT", "CreativeWork", name="MIT License"),
        encoding=[held[contents.wheel], held[f"{SOURCE}/pyproject.toml"]],
    )
    crate.root_dataset["mentions"] = note(
        "#run",
        "CreateAction",
        name=command(facts),
        endTime=created,
        instrument=program,
        object=[*series, *(held[name] for name in contents.inputs if name.startswith("config/"))],
        result=[file for name, file in held.items() if name.startswith("reports/")],
    )
    return b"".join(chunk for _, chunk in crate.metadata.stream())


def _address_of(licence: str) -> str:
    """Identify a licence that is given as a web address, as an SPDX name, or in words."""
    if re.fullmatch(r"https?://\S+", licence):
        return licence
    if re.fullmatch(r"MIT|[\w.-]+-\d\.\d(-[a-z-]+)?|BSD-\d-Clause", licence, re.ASCII):
        return _SPDX + licence
    return f"#licence-{files.sha256(licence.encode())[:8]}"


def _conditions(series: Withheld) -> str:
    cost, delay = series.cost or "not stated", series.delay or "not stated"
    return f"Not in this package. {series.access} Cost: {cost}. Time that it takes: {delay}."


def _properties(name: str, content: bytes) -> dict[str, str]:
    path = PurePosixPath(name)
    kind = {"encodingFormat": _TYPES[path.suffix]} if path.suffix in _TYPES else {}
    size, digest = str(len(content)), files.sha256(content)
    return {"name": path.name, "contentSize": size, "sha256": digest, **kind}
