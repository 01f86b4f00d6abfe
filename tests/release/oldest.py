"""Print the oldest version of each dependency that pyproject.toml allows, as pip requirements.

The tools of the tests follow, in any version.
"""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["cluster"]:
    name, version = re.match(r"([^>]+)>=([\d.]+)", requirement).groups()
    print(f"{name}=={version}")
for requirement in extras["test"]:
    if not requirement.startswith("niapy"):  # none of its releases accepts NumPy 2.0
        print(requirement)
