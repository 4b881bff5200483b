"""The files that hold the MI-2017 reconstruction and its provenance."""

import hashlib
import json
from pathlib import Path
from typing import Any

from canact.checks import Floats
from canact.errors import CanactError
from canact.files import hmd
from canact.mortality import Sex, mi2017
from canact.mortality.mi2017 import anchoring, construction, extension, printed

PROVENANCE = "provenance.json"


def rebuild(hmd_folder: Path) -> dict[str, str]:
    """The text of each file, by name."""
    files, measured = {}, {}
    for sex in Sex:
        scale, measured[sex.name.lower()] = _reconstruct(hmd.read_population(hmd_folder, sex), sex)
        files[mi2017.file_name(sex)] = _as_csv(scale)
    provenance = {
        "scale": mi2017.NAME,
        "method": "CIA 217044, sections 5.4, 5.6 and 8.1, anchored on the rates printed in "
        "217044 and 217079. These are not the official rates.",
        "data": "Human Mortality Database (mortality.org), Canada. CC BY 4.0.",
        "data_sha256": {
            name: hashlib.sha256((hmd_folder / name).read_bytes()).hexdigest()
            for name in (hmd.DEATHS, hmd.EXPOSURES, hmd.VINTAGE_RATES)
        },
        "measured_in_percent": measured,
    }
    return files | {PROVENANCE: json.dumps(provenance, indent=2) + "\n"}


def _reconstruct(population: extension.Population, sex: Sex) -> tuple[Floats, dict[str, Any]]:
    extended = extension.extend(population)
    initial = construction.initial_rates(extended, construction.base_table(population))
    rates = printed.printed_rates(sex)
    scale = anchoring.anchored_scale(initial, rates)
    gaps = anchoring.gaps(scale, rates)
    if missed := sorted(age for age, gap in gaps.items() if gap > printed.ROUNDING):
        raise CanactError(
            f"these data miss the printed {sex.name.lower()} rates at ages {missed}; "
            "check that they are Canada's"
        )
    unanchored = anchoring.gaps(anchoring.anchored_scale(initial, {}), rates)
    return scale, {
        "mortality_2011_over_2003": {
            "ages_0_to_65": round(100 * extended.young_factor, 1),
            "ages_66_to_100": round(100 * extended.old_factor, 1),
        },
        "widest_gap_unanchored": round(100 * max(unanchored.values()), 3),
        "widest_gap_anchored": round(100 * max(gaps.values()), 4),
        "gap_with_age_left_out": {
            age: round(100 * gap, 3) for age, gap in anchoring.left_out_gaps(initial, rates).items()
        },
    }


def _as_csv(scale: Floats) -> str:
    years = range(mi2017.FIRST_YEAR, construction.LAST_YEAR + 1)
    lines = [",".join(["age", *map(str, years)])]
    lines += [",".join([str(age), *(f"{r:z.8f}" for r in row)]) for age, row in enumerate(scale)]
    return "\n".join(lines) + "\n"
