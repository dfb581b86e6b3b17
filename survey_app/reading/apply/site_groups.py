"""The user's own groups of sites, written as Forest=F1,F2, and those that the sites' names suggest."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted
from survey_app.reading.apply.records.categories import label
from survey_app.taxa.spelling import key

NO_GROUP = "(no group)"
# More groups than this are no longer a comparison that one chart or table makes plain.
MOST_GROUPS = 12
# A stem is a site's name without its number, as Forest is of Forest2. Stems make groups if this share of the sites
# have theirs in common with another. A few that agree are chance.
_LEAST_SHARED = 0.9
# If every site has a stem, it is enough that most share it, with this many sites to a stem: Forest1, Forest2, Meadow1.
_FEWEST_SITES_TO_A_STEM = 1.5
_STEMS = (
    r"([^\W\d_][^\d]*?)(?<![\W_])[\W_]*\d+[^\W\d_]?",  # Old forest 2, F1, F1a
    r"([^\W\d_][^\W_]*)[\W_].*",  # Forest_north, F1-2
    r"([^\W\d_]+)\d.*",  # F1R2
    r"\d+[\W_]*([^\W\d_]{2}[^\d]*)",  # 1 Forest
)


def assigned(texts: Sequence[str], sites: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """The group of each of `sites` that the texts name, and the names that are no site. Case and spacing are free."""
    known = {key(site): site for site in sites}
    spellings: dict[str, str] = {}
    group_of: dict[str, str] = {}
    unknown = []
    for text in texts:
        group, members = _parse(text, known)
        group = spellings.setdefault(key(group), group)
        for member in members:
            if (site := known.get(key(member))) is None:
                unknown.append(member)
            elif group_of.setdefault(site, group) != group:
                raise SurveyError(
                    f"{quoted(site)} is in both {quoted(group_of[site])} and {quoted(group)}. Keep one (--group)."
                )
    return group_of, list(dict.fromkeys(unknown))


def _parse(text: str, known: Collection[str]) -> tuple[str, list[str]]:
    """Names may hold = and commas themselves, so the reading with the fewest unknown sites wins."""
    readings = []
    for equals in re.finditer("=", text):
        group, rest = " ".join(text[: equals.start()].split()), text[equals.end() :]
        members = [rest] if key(label(rest)) in known else rest.split(",")
        if group and (named := [label(member) for member in members if member.strip()]):
            readings.append((group, named))
    if not readings:
        raise SurveyError(f"The group {quoted(text)} must have the form GROUP=SITE, such as Forest=F1,F2 (--group).")
    return min(readings, key=lambda reading: sum(key(member) not in known for member in reading[1]))


def written(group_of: Mapping[str, str]) -> tuple[str, ...]:
    """The texts that `assigned` reads as these groups."""
    members: dict[str, list[str]] = {}
    for site, group in group_of.items():
        if group.strip():
            members.setdefault(" ".join(group.split()), []).append(site)
    if any("," in site for site in group_of):
        return tuple(f"{group}={site}" for group, sites in members.items() for site in sites)
    return tuple(f"{group}={','.join(sites)}" for group, sites in members.items())


def by_stem(sites: Sequence[str]) -> dict[str, str]:
    """Forest1, Forest2, Meadow1 and Meadow2 as Forest and Meadow. Empty where the names show no such design."""
    for pattern in _STEMS:
        stems = {site: found[1] for site in sites if (found := re.fullmatch(pattern, site))}
        sizes = Counter(map(key, stems.values()))
        shared = sum(size for size in sizes.values() if size > 1)
        if not 1 < len(sizes) <= MOST_GROUPS:
            continue
        most_share = shared > len(sites) / 2 and len(sites) >= _FEWEST_SITES_TO_A_STEM * len(sizes)
        if shared >= _LEAST_SHARED * len(sites) or (len(stems) == len(sites) and most_share):
            return stems
    return {}


def table_of_groups(texts: Sequence[str], sites: Sequence[str]) -> list[str]:
    """A group or a blank for each site: those of the texts or, with none, those that the names suggest."""
    group_of = assigned(texts, sites)[0] if texts else by_stem(sites)
    return [group_of.get(site, "") for site in sites]
