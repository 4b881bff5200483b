"""Build an improvement scale, back-test one, or rebuild MI-2017, from a country's data."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from canact.errors import CanactError
from canact.files.hashes import sha256_of
from canact.files.scales.population import (
    DEATHS,
    EXPOSURES,
    OF_SEX,
    Population,
    read_hmd_file,
    read_population,
)
from canact.language import Text, _
from canact.mortality import ImprovementScale, Sex, mi2017, published_table
from canact.mortality.construction import Convergence, Experience, Graduation, backtest
from canact.mortality.construction.backtesting import SPAN, Results, Study, publication_years
from canact.mortality.construction.warnings import pandemic_years, scale_warnings
from canact.mortality.mi2017 import printed, rebuilding
from canact.progress import Progress

SEX_NAMES = {Sex.MALE: _("Men"), Sex.FEMALE: _("Women")}

_REBUILD_FILES = f"{DEATHS}.txt", f"{EXPOSURES}.txt", "Mx_1x1_2017_vintage.csv"


@dataclass(frozen=True, eq=False)
class BuildRun:
    population: Population
    graduation: Graduation
    convergence: Convergence
    skipped_years: Sequence[int]
    scales: Mapping[Sex, ImprovementScale]
    warnings: Sequence[Text]

    @property
    def first_data_year(self) -> int:
        return self.graduation.data(self.population.experience[Sex.MALE]).first_year

    @property
    def last_initial_year(self) -> int:
        return self.population.last_year - self.graduation.step_back


@dataclass(frozen=True, eq=False)
class BacktestRun:
    population: Population
    study: Study
    publication_years: range
    results: Mapping[Sex, Results]
    warnings: Sequence[Text]


def run_build(
    population: Population,
    graduation: Graduation,
    convergence: Convergence,
    skipped_years: Sequence[int] = (),
) -> BuildRun:
    scales, warnings = {}, _file_warnings(population)
    for sex, experience in population.experience.items():
        data = graduation.data(experience).without(skipped_years)
        scales[sex] = convergence.scale(graduation.initial_rates(data))
        warnings += scale_warnings(SEX_NAMES[sex], data, graduation, scales[sex])
    return BuildRun(population, graduation, convergence, skipped_years, scales, warnings)


def run_backtest(
    population: Population, study: Study, publications: int, progress: Progress
) -> BacktestRun:
    """Back-test a study's methods. As in 217044, stability uses CPM2014 for every country."""
    methods, results = study.methods, {}
    for sex, experience in population.experience.items():
        measures = backtest(experience, published_table(f"CPM2014 {sex}"), methods, publications)
        watched = progress(measures, str(SEX_NAMES[sex]), len(methods))
        results[sex] = dict(zip(methods, watched, strict=True))
    men = population.experience[Sex.MALE]
    pandemic = ", ".join(map(str, pandemic_years(men.latest(publications + SPAN))))
    warnings = _file_warnings(population)
    if pandemic:
        warnings.append(
            _(
                "the years tested include pandemic ones ({pandemic}), which no method foresees; to "
                "leave them out, use --last-year",
                pandemic=pandemic,
            )
        )
    return BacktestRun(population, study, publication_years(men, publications), results, warnings)


def _file_warnings(population: Population) -> list[Text]:
    """The files' warnings, without final full stops, to match a scale's other warnings."""
    return [text.map(lambda words: words.removesuffix(".")) for text in population.warnings]


def rebuilt_mi_2017_files(hmd_folder: Path) -> dict[str, str]:
    """Rebuild MI-2017 from Canada's data, and return the text of each file by its name."""
    deaths, exposures, vintage = paths = [hmd_folder / name for name in _REBUILD_FILES]
    for path in (vintage, deaths, exposures):
        if not path.is_file():
            message = _(
                "{path} is missing; give the folder that holds {files}",
                path=path,
                files=", ".join(_REBUILD_FILES),
            )
            raise CanactError(message)
    today, vintage_rates = read_population([deaths, exposures]), read_hmd_file(vintage)
    years = range(rebuilding.FIRST_DATA_YEAR, rebuilding.LAST_VINTAGE_YEAR + 1)
    files, measured = {}, {}
    for sex, experience in today.experience.items():
        population = rebuilding.population_in_2017(vintage_rates.grid(sex, years), experience)
        scale, measured[sex.name.lower()] = _reconstruct(population, experience, sex)
        files[mi2017.file_name(sex)] = _as_csv(scale)
    provenance = {
        "scale": mi2017.NAME,
        "method": "CIA 217044, sections 5.4, 5.6 and 8.1, anchored on the rates printed in "
        "217044 and 217079. These are not the official rates.",
        "data": "Human Mortality Database (mortality.org), Canada. CC BY 4.0.",
        "data_sha256": {path.name: sha256_of(path) for path in paths},
        "measured_in_percent": measured,
    }
    return files | {mi2017.PROVENANCE: json.dumps(provenance, indent=2) + "\n"}


def _reconstruct(
    population: Experience, today: Experience, sex: Sex
) -> tuple[ImprovementScale, dict[str, Any]]:
    extended = rebuilding.extended(population, today)
    initial = rebuilding.initial_rates(population, extended)
    young, old = rebuilding.check_figures(extended)
    rates = printed.printed_rates(sex)
    scale = rebuilding.anchored_scale(initial, rates)
    gaps = printed.gaps(scale, rates)
    if missed := sorted(age for age, gap in gaps.items() if gap > printed.ROUNDING):
        message = _(
            "these data miss the printed {sex} rates at ages {missed}; check that they are "
            "Canada's",
            sex=OF_SEX[sex],
            missed=missed,
        )
        raise CanactError(message)
    unanchored = printed.gaps(rebuilding.anchored_scale(initial, {}), rates)
    return scale, {
        "mortality_2011_over_2003": {
            "ages_0_to_65": round(100 * young, 1),
            "ages_66_to_100": round(100 * old, 1),
        },
        "widest_gap_unanchored": round(100 * max(unanchored.values()), 3),
        "widest_gap_anchored": round(100 * max(gaps.values()), 4),
        "gap_with_age_left_out": {
            age: round(100 * gap, 3)
            for age, gap in rebuilding.left_out_gaps(initial, rates).items()
        },
    }


def _as_csv(scale: ImprovementScale) -> str:
    years = range(mi2017.FIRST_YEAR, mi2017.LAST_YEAR + 1)
    lines = [",".join(["age", *map(str, years)])]
    lines += [
        ",".join([str(age), *(f"{r:z.8f}" for r in row)]) for age, row in enumerate(scale.rates)
    ]
    return "\n".join(lines) + "\n"
