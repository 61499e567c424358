"""Describe a package as an RO-Crate: its files, its data's credits, and the run that made it."""

import mimetypes
from pathlib import PurePosixPath
from typing import Any

from rocrate.model import ContextEntity
from rocrate.rocrate import ROCrate

from reroot import files
from reroot.report.provenance.package.contents import CHECKSUMS, SOURCE, Contents, Members
from reroot.report.provenance.readme import command, datasets
from reroot.report.rendering.dossier import Dossier

_MIT = "https://spdx.org/licenses/MIT"
_TYPES = mimetypes.MimeTypes(filenames=()).types_map[True]  # Python's own, not the machine's


def describe(members: Members, contents: Contents, dossier: Dossier, created: str) -> bytes:
    crate = ROCrate()

    def note(identifier: str, kind: str, **properties: Any) -> ContextEntity:
        stated = {key: value for key, value in properties.items() if value}
        return crate.add(ContextEntity(crate, identifier, {"@type": kind, **stated}))

    held = {
        name: crate.add_file(dest_path=name, properties=_properties(name, members[name]))
        for name in sorted(members)
    }
    crate.add_file(dest_path=CHECKSUMS, properties={"name": CHECKSUMS})
    crate.name, crate.datePublished = dossier.title, created
    crate.description = (
        f"Code, data and results of a run of reroot on data vintage {dossier.vintage}. "
        "'python3 rebuild.py' makes the results again."
    )
    crate.license = note(
        "#terms",
        "CreativeWork",
        name="Terms of use",
        description="The code is under the MIT licence. Each series keeps its publisher's terms.",
    )
    series = [
        note(
            f"#series-{data.record.series}",
            "Dataset",
            name=data.name,
            description=data.record.description,
            creditText=data.record.citation,
            copyrightNotice=data.record.rights,
            url=data.address,
            temporalCoverage=f"{data.record.first}/{data.record.last}",
            conditionsOfAccess=data.withheld and f"Not in this package. {data.withheld.access}",
            encoding=[held[name] for name in data.files if name in held],
        )
        for data in datasets(dossier, contents)
    ]
    program = note(
        "#reroot",
        "SoftwareApplication",
        name="reroot",
        version=dossier.environment["version"],
        license=note(_MIT, "CreativeWork", name="MIT License"),
        encoding=[held[contents.wheel], held[f"{SOURCE}/pyproject.toml"]],
    )
    crate.root_dataset["mentions"] = note(
        "#run",
        "CreateAction",
        name=command(dossier),
        endTime=created,
        instrument=program,
        object=[*series, *(held[name] for name in contents.inputs if name.startswith("config/"))],
        result=[file for name, file in held.items() if name.startswith("reports/")],
    )
    return b"".join(chunk for _, chunk in crate.metadata.stream())


def _properties(name: str, content: bytes) -> dict[str, str]:
    path = PurePosixPath(name)
    kind = {"encodingFormat": _TYPES[path.suffix]} if path.suffix in _TYPES else {}
    size, digest = str(len(content)), files.sha256(content)
    return {"name": path.name, "contentSize": size, "sha256": digest, **kind}
