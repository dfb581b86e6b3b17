"""The exports of data portals and recorders, each as a description. docs/known-exports.md lists them.

A column is named by its header in lower case with no spaces or punctuation, so "Start (s)" is "starts". Where a tuple
names several, the first that exists is used. "a+b" stands for two columns together. A pattern is a regular expression
for the whole text, in any case.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from survey_app.reading.words.role_words import squash

Columns = tuple[str, ...]


@dataclass(frozen=True)
class Rule:
    """Leave out the rows whose `column` matches `pattern`, or with `keep`, all other rows."""

    column: str
    pattern: str
    # Ends the notice "3 rows left out: ...".
    reason: str
    keep: bool = False
    # The rows are no part of a survey of wild things, as a fossil is not, so they leave no empty sample unit behind.
    # If the table has no other rows, they are kept.
    out_of_scope: bool = False


@dataclass(frozen=True)
class Portal:
    """How to recognise an export and read it. Only `name` and `needs` are required."""

    # As the user is told it.
    name: str
    # A table is this export when it has all of `needs`, one of `species`, and one of `needs_one_of` if there are any.
    needs: Columns
    needs_one_of: Columns = ()
    # The sightings' file in the portal's archive, as a pattern.
    member: str = ""
    # Each row takes the first of these that is filled.
    species: Columns = ("scientificname",)
    # The names come from the portal's own taxonomy, so they are scientific whatever they look like.
    checked_names: bool = False
    # The common name. Where one of the portal's tables has only this, the scientific name is looked up in another.
    common: Columns = ()
    # A cell may list several species, with this between them.
    separator: str = ""
    # The labels that stand in a species' place where none was identified, as a pattern.
    no_species: str = ""
    # The name's rank, such as species or genus.
    rank: Columns = ()
    # The number of individuals. Without it, each row is one sighting.
    count: Columns = ()
    # The count is free text, such as “Frequent” or “1m, 3f”, and whatever is no number is one sighting.
    worded_count: bool = False
    # Where the export has no counts, its user may have added a column of them, under any header that says so.
    added_count: bool = False
    # A column of amounts, which are counts only where a second column says "individuals".
    quantity: tuple[str, str] | None = None
    # The day, with or without a time, and the time of day where it has a column of its own.
    date: Columns = ()
    time: Columns = ()
    # Each row takes the first of these that is filled.
    site: Columns = ()
    # Tells apart the sites that share a name.
    site_id: Columns = ()
    # A file name that starts with its recorder's name, which is the site where the table has no other.
    recorder: Columns = ()
    # The folders of the recording that `site` or `recorder` names, outermost first.
    folders: Columns = ()
    # Each row's sample unit is the first of these that is filled, and failing that its site and day.
    unit: Columns = ()
    # A unit's identifier is unique only among the rows that agree in all of these, where the table has them.
    unit_within: Columns = ()
    # The word for one unit. Where it is empty, the word comes from the headers and the dates.
    unit_noun: str = ""
    # The animals are recorded at night, so a day's recordings run from noon to noon.
    by_night: bool = False
    # The rows to leave out.
    rules: tuple[Rule, ...] = ()
    # Checklists with the same value here are copies of one another.
    shared: Columns = ()
    # A classifier's score from 0 to 1, for --min-confidence.
    confidence: Columns = ()
    # Rows are images or detections, which merge into events at each site.
    events: bool = False
    # A column that says "event" for the rows that are whole events already.
    level: Columns = ()
    # The export's own identifier of the row's event, when that event ends, and the identifier of the row's image.
    event_id: Columns = ()
    event_end: Columns = ()
    image_id: Columns = ()
    # Rows that agree in all of `classification` are one person's classification of one image or sequence. Such rows are
    # different animals, and add up, if they differ in any of `animals`: 2 females and 3 males are 5.
    classification: Columns = ()
    animals: Columns = ()
    # Seconds into the recording, which is the site. A zip may hold one table for each recording.
    offset: Columns = ()


# BirdNET's eleven classes that are no wild animal, and the ones that it reserves for a custom classifier's background.
_NOISE = "dog|engine|environmental|fireworks|gun|human( .*)?|noise|power tools|siren|no ?call|other|background|silence"
_NOISE_CODES = "dogdog|engine|envrnm|frwrks|gungun|humnov|humvoc|humwhi|nocall|powtoo|siren1"
# The same classes in the translations of its model 2.4, for the tables that hold nothing but the common name.
_NOISE_TRANSLATED = (
    "anjing|cane|cão|câine|chien|hond|hund|koira|köpek|kutya|pas|perro|pes|pes domácí|pies|šuo|σκύλος|куче|собака|كلب"
    "|犬|狗|개|motor|silnik|środowiskowy|feuerwerk|sztuczne ognie|broń|mensch .*|człowiek, .*|ludzki .*|hałas"
    "|elektronarzędzia|sirena|syrena"
)
# camtrapR's species are the names of its user's folders, and these are the usual ones for everything else.
_CAMERA_LABELS = (
    "blanks?|empty|nothing|ghost|misfire|false[ _]?trigger|set[ _]?up|test|no[ _]?id|unid(entified)?|unknown"
    "|humans?|people|person|homo[ _]sapiens|vehicles?"
)
_NOT_WILDLIFE = "a noise or human label"
_REJECTED = "rejected by a verifier"
_NOT_WILD = "captive or cultivated, so not of the wild community"

BIRDNET = Portal(
    "BirdNET",
    needs=("confidence",),
    needs_one_of=("starts", "begintimes", "start+filepath", "start+end+commonname", "offset+infile"),
    species=("scientificname", "commonname", "top1match"),
    common=("commonname", "top1match"),
    site=("file", "beginpath", "beginfile", "filepath", "infile"),
    folders=("indir", "folder"),
    unit_noun="recording",
    rules=(
        Rule("scientificname", _NOISE, _NOT_WILDLIFE),
        Rule("speciescode", _NOISE_CODES, _NOT_WILDLIFE),
        Rule("commonname", f"{_NOISE}|{_NOISE_TRANSLATED}", _NOT_WILDLIFE),
        Rule("top1match", f"{_NOISE}|{_NOISE_TRANSLATED}", _NOT_WILDLIFE),
    ),
    confidence=("confidence",),
    events=True,
    offset=("fileoffsets", "starts", "begintimes", "start", "offset"),
)
_DARWIN_CORE = Portal(
    "Darwin Core",
    needs=("scientificname",),
    needs_one_of=("occurrenceid", "basisofrecord", "occurrencestatus", "organismquantitytype"),
    member=r"occurrences?\.(txt|csv|tsv)",
    species=("scientificname", "genus+specificepithet"),
    rank=("taxonrank",),
    count=("individualcount",),
    added_count=True,
    quantity=("organismquantity", "organismquantitytype"),
    date=("eventdate",),
    time=("eventtime",),
    site=("locationid", "locality", "decimallatitude+decimallongitude"),
    unit=("eventid",),
    unit_within=("datasetkey", "datasetid"),
    rules=(Rule("occurrencestatus", "absent|absente|ausente|afwezig|not[ _]?detected", "recorded as ABSENT"),),
)
_GBIF = replace(
    _DARWIN_CORE,
    name="GBIF",
    needs_one_of=("gbifid",),
    # The accepted name, which joins synonyms. It is empty for records above species rank.
    species=("species", "scientificname"),
    checked_names=True,
    # Only for GBIF, because a hand-made sheet may say LivingSpecimen of whatever was caught alive.
    rules=(
        *_DARWIN_CORE.rules,
        Rule("basisofrecord", "fossil[ _]?specimen", "a fossil", out_of_scope=True),
        Rule("basisofrecord", "living[ _]?specimen", "a living specimen, as in a zoo or garden", out_of_scope=True),
        Rule("degreeofestablishment", "captive|cultivated|managed", _NOT_WILD, out_of_scope=True),
        Rule("establishmentmeans", "captive|cultivated|managed", _NOT_WILD, out_of_scope=True),
    ),
)
CAMTRAP_DP = Portal(
    "Camtrap DP",
    needs=("deploymentid", "observationtype", "scientificname"),
    member=r"observations\.csv",
    checked_names=True,
    count=("count",),
    date=("eventstart", "timestamp"),
    site=("deploymentid",),
    rules=(Rule("observationtype", "animal", "not an animal", keep=True),),
    events=True,
    level=("observationlevel",),
    event_id=("eventid", "sequenceid"),
    event_end=("eventend",),
    image_id=("mediaid",),
    classification=("mediaid", "classifiedby", "classificationmethod"),
    animals=("lifestage", "sex", "individualid", "bboxx", "bboxy"),
)
WILDLIFE_INSIGHTS = Portal(
    "Wildlife Insights",
    needs=("deploymentid", "genus", "species", "commonname"),
    needs_one_of=("isblank", "imageid", "sequenceid"),
    member=r"(images|sequences)(_\d+)*\.csv",
    species=("genus+species", "family", "order", "class"),
    checked_names=True,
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
    classification=("imageid", "sequenceid"),
    animals=("age", "sex", "individualid"),
)

# The first that fits a table is used, so GBIF comes before the more general Darwin Core.
PORTALS = (
    Portal(
        "eBird (My Data)",
        needs=("submissionid", "scientificname"),
        member=r"MyEBirdData\.csv",
        checked_names=True,
        count=("count",),
        date=("date",),
        time=("time",),
        site=("location",),
        site_id=("locationid",),
        unit=("submissionid",),
        unit_noun="checklist",
    ),
    Portal(
        "eBird Basic Dataset",
        needs=("samplingeventidentifier", "scientificname"),
        member=r"ebd_(?!.*sampling).*\.txt",
        checked_names=True,
        count=("observationcount",),
        date=("observationdate",),
        time=("timeobservationsstarted",),
        site=("locality",),
        site_id=("localityid",),
        unit=("groupidentifier", "samplingeventidentifier"),
        unit_noun="checklist",
        rules=(Rule("exoticcode", "x", "an escapee, which eBird leaves out of its totals"),),
        shared=("groupidentifier",),
    ),
    Portal(
        "iNaturalist",
        needs=("scientificname", "observedon"),
        needs_one_of=("speciesguess", "qualitygrade", "iconictaxonname", "timeobservedat", "taxonid"),
        member=r"observations-\d+\.csv",
        checked_names=True,
        date=("observedon",),
        time=("timeobservedat",),
        site=("placeguess",),
        rules=(Rule("captivecultivated", "true|t|1", _NOT_WILD),),
    ),
    Portal(
        "iRecord",
        needs=("verificationstatus1",),
        needs_one_of=("recordkey", "taxonversionkey"),
        species=("taxon",),
        checked_names=True,
        rank=("rank",),
        count=("countofsexorstage",),
        worded_count=True,
        date=("datefrom", "dateinterpreted"),
        site=("sitename", "outputmapref"),
        rules=(
            Rule("verificationstatus1", "not accepted|rejected", _REJECTED),
            Rule("zeroabundance", "true|t|1", "recorded as absent"),
        ),
    ),
    Portal(
        "Observation.org",
        needs=("isescape", "iscertain"),
        checked_names=True,
        count=("number",),
        date=("date",),
        time=("time",),
        site=("location",),
        rules=(
            Rule("validationstatus", "(rejected|afgekeurd).*", _REJECTED),
            Rule("isescape", "true|t|1", _NOT_WILD),
        ),
    ),
    _GBIF,
    _DARWIN_CORE,
    CAMTRAP_DP,
    # Sequences repeat their images' animals, so they are another export, which is never pooled with the images.
    replace(WILDLIFE_INSIGHTS, name="Wildlife Insights (sequences)", needs_one_of=("groupsize", "starttime")),
    WILDLIFE_INSIGHTS,
    BIRDNET,
    # A row is one record already, and `n_images` counts its pictures.
    Portal(
        "camtrapR",
        needs=("datetimeoriginal",),
        needs_one_of=("deltatimesecs", "nimages"),
        species=("species",),
        no_species=_CAMERA_LABELS,
        added_count=True,
        date=("datetimeoriginal",),
        site=("station",),
    ),
    # A row is one pass of a bat. PULSES and N count its calls, and ALTERNATE names the runners-up.
    Portal(
        "Kaleidoscope",
        needs=("autoid",),
        needs_one_of=("manualid", "pulses", "infile"),
        species=("manualid", "autoid"),
        separator=",",
        no_species="no[ _]?id|noise",
        added_count=True,
        date=("date",),
        time=("time",),
        recorder=("infile",),
        folders=("indir", "folder"),
        by_night=True,
    ),
)


def portal_of(headers: Iterable[str]) -> Portal | None:
    """The export that a table with these headers is, if any."""
    keys = {squash(header) for header in headers}

    def has_any(names: Columns) -> bool:
        return any(keys.issuperset(name.split("+")) for name in names)

    for portal in PORTALS:
        has_headers = keys.issuperset(portal.needs) and has_any(portal.species)
        if has_headers and (not portal.needs_one_of or has_any(portal.needs_one_of)):
            return portal
    return None
