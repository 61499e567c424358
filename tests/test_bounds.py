"""`make test-lowest` tests the bounds that pyproject.toml states."""

import tomllib

from packaging.requirements import Requirement
from packaging.version import Version

from reroot.files import PROJECT


def test_the_lowest_lock_pins_each_dependency_at_its_lower_bound():
    def versions(lines, operator):
        return {
            each.name: Version(limit.version)
            for each in map(Requirement, lines)
            for limit in each.specifier
            if limit.operator == operator
        }

    stated = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]["dependencies"]
    bounds = versions(stated, ">=")
    pinned = versions((PROJECT / "requirements-lowest.lock").read_text().splitlines(), "==")
    assert len(bounds) == len(stated)
    assert {name: pinned.get(name) for name in bounds} == bounds, "run 'make lock'"
