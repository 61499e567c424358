"""The replication README, after the template of the Social Science Data Editors."""

from pathlib import Path

from reroot import files
from reroot.report.rendering.dossier import Dossier
from reroot.report.rendering.templating import render


def write(dossier: Dossier, path: Path) -> Path:
    settings = dossier.settings
    command = ["reroot run", f"--vintage {dossier.vintage}", f"--seed {settings['seed']}"]
    command += ["--quick"] * settings["quick"] + [f"--only {settings['only']}"] * bool(
        settings["only"]
    )
    files.write_text(path, render("README.md", dossier=dossier, command=" ".join(command)))
    return path
