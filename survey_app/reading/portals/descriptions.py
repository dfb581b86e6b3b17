"""The exports of data portals and recorders, each as a description. docs/input-files.md lists them.

Columns are named as `words.squash` gives their headers. Where a tuple names several, the first that exists is used.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from survey_app.reading.words import squash

Columns = tuple[str, ...]


@dataclass(frozen=True)
class Rule:
    """Leave out the rows whose `column` matches `pattern`, or with `keep`, all other rows."""

    column: str
    pattern: str
    reason: str
    keep: bool = False


@dataclass(frozen=True)
class Portal:
    name: str
    # A table is this export when it has all of `needs`, and one of `hints` if there are any.
    needs: Columns
    hints: Columns = ()
    # The sightings' file in the portal's archive, as a pattern.
    member: str = ""
    # Each row takes the first of these that is filled. "a+b" joins two columns.
    species: Columns = ("scientificname",)
    count: Columns = ()
    # A column of amounts, which are counts only where a second column says "individuals".
    quantity: tuple[str, str] | None = None
    date: Columns = ()
    time: Columns = ()
    site: Columns = ()
    # Each row's sample unit is the first of these that is filled.
    unit: Columns = ()
    rules: tuple[Rule, ...] = ()
    # Checklists with the same value here are copies of one another.
    shared: Columns = ()
    confidence: Columns = ()
    # Rows are images or detections, which merge into events at each site.
    events: bool = False
    # A column that says "event" for the rows that are whole events already.
    level: Columns = ()
    event_id: Columns = ()
    image_id: Columns = ()
    # Seconds into the recording, which is the site. A zip may hold one table for each recording.
    offset: Columns = ()


_NOISE = r"engine|environmental|fireworks|gun|noise|power tools|siren|dog|human( .*)?|nocall|no call"
_DARWIN_CORE = Portal(
    "Darwin Core",
    needs=("scientificname",),
    hints=("occurrenceid", "basisofrecord", "occurrencestatus"),
    member=r"occurrence\.(txt|csv)",
    count=("individualcount",),
    quantity=("organismquantity", "organismquantitytype"),
    date=("eventdate",),
    time=("eventtime",),
    site=("locationid", "locality"),
    unit=("eventid",),
    rules=(Rule("occurrencestatus", "absent|not ?detected", "recorded as ABSENT"),),
)
_BIRDNET = Portal(
    "BirdNET",
    needs=("confidence", "commonname"),
    hints=("starts", "begintimes", "start", "offset"),
    species=("scientificname", "commonname"),
    site=("file", "beginpath", "beginfile", "filepath", "infile"),
    rules=(Rule("commonname", _NOISE, "a noise or human label"),),
    confidence=("confidence",),
    events=True,
    offset=("fileoffsets", "starts", "begintimes", "start", "offset"),
)

PORTALS = (
    Portal(
        "eBird (My Data)",
        needs=("submissionid", "scientificname"),
        member=r"MyEBirdData\.csv",
        count=("count",),
        date=("date",),
        time=("time",),
        site=("location",),
        unit=("submissionid",),
    ),
    Portal(
        "eBird Basic Dataset",
        needs=("samplingeventidentifier", "scientificname"),
        member=r"ebd_(?!.*sampling).*\.txt",
        count=("observationcount",),
        date=("observationdate",),
        time=("timeobservationsstarted",),
        site=("locality",),
        unit=("groupidentifier", "samplingeventidentifier"),
        shared=("groupidentifier",),
    ),
    Portal(
        "iNaturalist",
        needs=("scientificname", "observedon"),
        hints=("speciesguess", "qualitygrade", "iconictaxonname", "timeobservedat", "taxonid"),
        member=r"observations-\d+\.csv",
        date=("observedon",),
        time=("timeobservedat",),
        site=("placeguess",),
    ),
    # GBIF's `species` is the accepted name, which joins synonyms. It is empty for records above species rank.
    replace(_DARWIN_CORE, name="GBIF", hints=("gbifid",), species=("species", "scientificname")),
    _DARWIN_CORE,
    Portal(
        "Camtrap DP",
        needs=("deploymentid", "observationtype", "scientificname"),
        member=r"observations\.csv",
        count=("count",),
        date=("eventstart", "timestamp"),
        site=("deploymentid",),
        rules=(Rule("observationtype", "animal", "not an animal", keep=True),),
        events=True,
        level=("observationlevel",),
        event_id=("eventid", "sequenceid"),
        image_id=("mediaid",),
    ),
    Portal(
        "Wildlife Insights",
        needs=("deploymentid", "genus", "species", "commonname"),
        hints=("isblank", "imageid", "sequenceid"),
        member=r"(images|sequences)(_\d+)*\.csv",
        species=("genus+species", "family", "order", "class"),
        count=("numberofobjects", "groupsize"),
        date=("timestamp", "starttime"),
        site=("deploymentid",),
        rules=(
            Rule("isblank", r"1(\.0)?|true|yes", "a blank image"),
            Rule("commonname", "blank|no cv result|unknown( species)?|vehicle|misfire", "not an identified animal"),
            Rule("commonname", "human.*", "a person"),
            Rule("genus", "homo", "a person"),
        ),
        events=True,
    ),
    _BIRDNET,
)


def portal_of(headers: Iterable[str]) -> Portal | None:
    keys = {squash(header) for header in headers}
    fits = (p for p in PORTALS if keys.issuperset(p.needs) and (not p.hints or keys.intersection(p.hints)))
    return next(fits, None)
