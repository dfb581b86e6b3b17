"""A sheet's candidates, scored and ranked."""

from dataclasses import replace

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.grid import Grid
from survey_app.reading.guess.candidates.candidate import Candidate, Placing
from survey_app.reading.guess.candidates.proposals import propose
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_columns import like_the_counts
from survey_app.reading.guess.evidence.species_names import beside_other_names, like_species, unlike_species
from survey_app.reading.guess.evidence.table_and_sheet import right_sheet, right_table
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.guess.tables.bounds import find_table, propose_tables
from survey_app.reading.guess.tables.several_names import log_of_chosen_columns
from survey_app.reading.recipe import Recipe

_MEASURES = (like_species, unlike_species, beside_other_names, like_the_counts, right_table, right_sheet)


def scored(candidate: Candidate) -> Candidate:
    """The candidate with its points. A known export has only one reading, so only its sheet is judged."""
    points = {}
    for measure in (right_sheet,) if candidate.portal else _MEASURES:
        for sign, strength in measure(candidate):
            if strength:
                points[sign] = weights.CANDIDATE[sign][0] * float(strength)
    return replace(candidate, points=points)


class Ranker:
    """Ranks one sheet's candidates under any recipe, and measures each of its tables only once."""

    def __init__(self, grid: Grid, placing: Placing) -> None:
        self._grid, self._placing = grid, placing
        self._profiles: dict[object, list[tuple[Profile, dict[str, object]]]] = {}
        self._last: tuple[Recipe, list[Candidate]] | None = None

    def ranked(self, recipe: Recipe, twin: Candidate | None = None) -> list[Candidate]:
        """The best first. Raises the likeliest table's refusal if the recipe fits none.

        `twin` is the best reading of a longer file under the same header. If that is a log, so is this.
        """
        if self._last is None or self._last[0] != recipe:  # each of several files is ranked alone, and then with all
            self._last = recipe, self._like(twin, recipe) or self._ranked(recipe)
        return self._last[1]

    def _like(self, twin: Candidate | None, recipe: Recipe) -> list[Candidate]:
        if twin is None or twin.block or twin.names.column is None or not twin.plausible:
            return []
        if twin.table.is_reshaped or twin.table.layout or twin.bounds or twin.table.header_rows != [1]:
            return []
        table = find_table(self._grid, header_row=1)
        if table.labels != twin.table.labels:
            return []
        profile = Profile(table, recipe.incidence)
        names = replace(twin.names, texts=profile.texts(twin.names.column))
        return [replace(twin, profile=profile, names=names, placing=self._placing)]

    def _ranked(self, recipe: Recipe) -> list[Candidate]:
        key = recipe.cells, recipe.header_row, recipe.incidence, recipe.layout == "frequency-counts"
        if key not in self._profiles:
            tables = propose_tables(self._grid, recipe)
            self._profiles[key] = [(Profile(table, recipe.incidence), bounds) for table, bounds in tables]
        profiles = self._profiles[key]
        if (first := profiles[0][0].table).is_reshaped:  # it has no rival, unless the user chose a column that it lacks
            profiles = profiles[:1] if recipe.fits_a_log(first.labels) else profiles[1:]
        if recipe.species and recipe.more_species:
            profile, bounds = profiles[0]
            named = profile.table.require_all([recipe.species, *recipe.more_species])
            profiles = [(Profile(log_of_chosen_columns(profile.table, named), recipe.incidence), bounds)]
        candidates, refusals = [], []
        for profile, bounds in profiles:
            try:
                proposed = propose(profile, self._placing, recipe)
                candidates += [scored(replace(candidate, bounds=bounds)) for candidate in proposed]
            except SurveyError as refusal:
                refusals.append(refusal)
        if candidates:
            return sorted(candidates, key=lambda candidate: -candidate.score)
        if refusals:
            raise refusals[0]
        raise SurveyError(
            f"{self._grid.place} has no names or counts that fit. Choose the species column (--species), the "
            "header row (--header-row) or the layout (--layout)."
        )
