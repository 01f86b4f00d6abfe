"""All that the rest of the package knows of the papers. A folder loads when it is asked for."""

from pathlib import Path
from typing import NamedTuple

from evokit import _checks


class Paper(NamedTuple):
    algorithms: dict[str, str]  # each one's colour in the plots
    tables: str


# Our sketches of ideas whose papers we could not get. They are not the authors' methods.
SKETCHES = {"ml": "#77AADD", "lea": "#99DDFF", "cga_ts": "#EE8866", "hcaga": "#FFAABB"}

# By folder of `papers/`, in the order of the course. Most colours are Okabe and Ito's or Paul
# Tol's. Where two in one picture look alike, `views.style.pens` replaces one of them.
PAPERS = {
    "royal_road": Paper({}, "royal-road"),
    "gsa": Paper({"gsa": "#D55E00", "selective": "#332288"}, "gsa-1"),
    "casaga": Paper({"casaga": "#009E73", "mscga": "#AA4499"}, "casaga-1 casaga-2 casaga-3"),
    "descent": Paper({"descent": "#E69F00"}, "descent-1"),
    "scaga": Paper({"scaga": "#0072B2", "aga": "#DDAA33"}, "scaga-1 scaga-2 scaga-3 scaga-4"),
    "glsasapr": Paper(
        dict(glsasapr="#CC79A7", fep="#004488", alep="#007744", ogaq="#661100", htga="#EE9911")
        | SKETCHES,
        "glsasapr-2 glsasapr-3 glsasapr-4",
    ),
    "bbob": Paper({}, "bbob bbob-2"),
    "de": Paper({}, "de-2"),
    "yao": Paper({"cep": "#BB5566"}, "yao-2"),
    "jade": Paper({"jade": "#228833", "jde": "#CCBB44"}, "jade-4"),
    "lshade": Paper({"lshade": "#AA3377"}, "lshade-1"),
    "woa": Paper({"woa": "#33BBEE"}, "woa-6"),
    "gp": Paper({"gp": "#225522"}, "gp-1"),
    "nsga2": Paper({"nsga2": "#997700"}, "nsga2-2 nsga2-3"),
}
ALGORITHMS = {name: folder for folder, paper in PAPERS.items() for name in paper.algorithms}
TABLES = {name: folder for folder, paper in PAPERS.items() for name in paper.tables.split()}


def folder_of(table: str) -> Path:
    """The folder of the paper that a table belongs to."""
    return Path(__file__).parent / "papers" / TABLES[_checks.known(table, TABLES, "table")]
