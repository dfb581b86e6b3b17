"""What headers say, in English, Spanish, Portuguese, French, German and Dutch."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Role(Enum):
    """What a header says that its column holds."""

    SCIENTIFIC = auto()
    SPECIES = auto()
    COMMON = auto()
    CODE = auto()
    NAME = auto()  # of a species, or of anything else
    GENUS = auto()
    EPITHET = auto()
    COUNT = auto()
    NUMBER = auto()  # a count or a row number, by its content
    COVER = auto()
    DATE = auto()
    TIME = auto()
    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    PHASE = auto()
    SITE = auto()
    VISIT = auto()
    TOTAL = auto()
    OTHER = auto()  # known to be neither a count nor a species


# The roles that are surely species' names, and all that may name a species.
SPECIES_NAMES = (Role.SCIENTIFIC, Role.SPECIES, Role.COMMON)
NAMING = (*SPECIES_NAMES, Role.CODE, Role.NAME)

# A longer text is a note. Only its start is split into words, which bounds the time.
_LONGEST_HEADER = 200


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SPECIES = word_set(
    "species specie taxon taxa especie especies esp espece especes art arten soort soorten sp spp taxons"
)
_SITE = word_set(
    "site sites plot plots station location locality transect quadrat quadrant trap point camera deployment place "
    "mesocosm microcosm "
    "sitio parcela estacion localidad lugar transecto punto cuadrante local localidade ponto estacao lieu localite "
    "placette parcelle standort ort flache probeflache fundort gebiet transekt locatie plaats gebied vindplaats"
)
_VISIT = word_set(
    "visit sample survey checklist occasion replicate event session round visita muestra amostra visite releve "
    "echantillon passage begehung probe aufnahme bezoek monster opname ronde"
)
COUNT_WORDS = word_set(
    "count counts abundance abundances abund individuals quantity qty tally frequency freq cantidad abundancia "
    "individuos conteo recuento quantidade contagem effectif effectifs abondance individus quantite anzahl individuen "
    "anz haufigkeit abundanz aantal aantallen exemplaren howmany"
)
NUMBER_WORDS = word_set("number numbers no n num nb nr numero nombre")
# What may follow a word for number in a count's header, as in "No. of birds seen".
_COUNTED = word_set(
    "of de d caught seen heard observed counted recorded captured found birds animals fish stems trees plants "
    "specimens ind indiv sightings records detections captures ejemplares aves oiseaux in flock group "
    "animais animales animaux peixes peces poissons"
)
_TOTAL = word_set(
    "total totals subtotal subtotals totaal subtotaal totalen totales totaux totais summe gesamt insgesamt gesamtsumme "
    "gesamtergebnis zwischensumme grandtotal"
)
# These also occur in names, as in Baie de Somme, so they count only with nothing else but filler.
_SUM = word_set("sum sums somme suma soma som")
FILLER_WORDS = word_set(
    "of de des der van all row column species index diversity h d per site count counts individuals "
    "specifique especifica especies"
)
_MEASURE = word_set(
    "length weight height width depth diameter dbh girth biomass wingspan temperature temp humidity rainfall "
    "precipitation elevation altitude latitude longitude utm easting northing distance duration salinity conductivity "
    "confidence accuracy observers effort nights hours percent percentage proportion density richness diversity "
    "longitud peso altura temperatura humedad latitud altitud distancia duracion riqueza comprimento umidade "
    "longueur poids hauteur humidite duree richesse gewicht temperatur entfernung dauer artenreichtum "
    "lengte hoogte temperatuur afstand duur rijkdom"
)
# What a camera or a recorder makes of an animal, many times over.
_MEDIA = word_set(
    "image images img imgs photo photos photographs picture pictures pics frames videos clips triggers pulse pulses "
    "clicks foto fotos imagenes imagens pulsos bilder"
)
# These also begin common names, as in Median Wasp and Running Carpet, so they too count only beside header words.
_DERIVED = word_set("mean average median relative rel running cumulative mass clutch score")
_BESIDE_DERIVED = _TOTAL | COUNT_WORDS | NUMBER_WORDS | FILLER_WORDS | word_set("size body wet dry g")
_SCIENTIFIC = word_set(
    "scientific latin cientifico scientifique wissenschaftlicher wetenschappelijke latijnse lateinischer"
)
_COMMON = word_set("common vernacular english comun comum commun")
_CODE = word_set("code id codigo abbreviation abbr number no nr key")
_DATE = word_set("date fecha data datum")
_TIME = word_set("time hora heure uhrzeit tijd")
_COVER = word_set(
    "cover coverage cobertura copertura recouvrement deckung deckungsgrad bedekking pokryvnost braun blanquet domin "
    "daubenmire"
)
_DENSITY = word_set("density densidad densidade densite dichte dichtheid cpue")
# What may stand beside those, or be run together with them, in a species' own amount. "Canopy cover" is a site's.
_BESIDE_AN_AMOUNT = "(?:sp|spp|species|percent|percentage|perc|pct|value|class|scale|midpoint|de|ind|per|m2|ha){0,3}"
_AN_AMOUNT = re.compile(f"{_BESIDE_AN_AMOUNT}(?:{'|'.join(_COVER | _DENSITY)}){{1,2}}{_BESIDE_AN_AMOUNT}")
# These leave a header's role as it is: "Site code" is the site.
_QUALIFIER = (
    word_set(
        "id ids name names code codes label key sampling survey study nom nombre nome naam codigo de du del "
        "do da von van cod"
    )
    | NUMBER_WORDS
)
# These take it away: "Species notes" is not the species, nor "Date entered" the date.
_ANNOTATION = word_set(
    "note notes comment comments remark remarks guess author authorship authority group status rank order modified "
    "edited entered created updated identified list type"
)
# Whole headers, without their spaces.
_WHOLE_HEADERS = {
    Role.SCIENTIFIC: "sciname binomial latin latein latijn scientific wissname artnamewiss",
    Role.SPECIES: "artname soortnaam tierart vogelart pflanzenart vogelsoort vissoort taxonname morphospecies otu asv",
    Role.COMMON: "commonname comname vernacular vernacularname englishname english nombrecomun nombrevulgar nomecomum "
    "nomepopular nomevulgar nomcommun nomvernaculaire nomfrancais deutschername trivialname nederlandsenaam",
    Role.CODE: "alphacode aou spcd otuid asvid spcode sppcode spec artcode soortcode",
    Role.NAME: "name names nom nome naam code bird animal plant fish tree organism mammal butterfly sighting vogel",
    Role.GENUS: "genus genero genre gattung",
    Role.EPITHET: "epithet specificepithet speciesepithet epiteto epitetoespecifico epithete epitheton",
    Role.COUNT: "groupsize flocksize clustersize individualcount numberofobjects catch sightings",
    Role.COVER: "presence present occurrence",
    Role.DATE: "datetime timestamp observedon fechahora zeitstempel when",
    Role.TIME: "time hour hora horario heure uhrzeit zeit tijd tijdstip starttime timeofday eventtime timeseen",
    Role.YEAR: "year yr ano anio annee jahr jaar",
    Role.MONTH: "month mo mes mois monat maand",
    Role.DAY: "day dia jour tag dag",
    Role.PHASE: "phase fase surveyphase samplingphase etapa",
    Role.TOTAL: "all allspecies overall tot alle todos todas tous artenzahl gesamtzahl gesamtanzahl",
    Role.OTHER: "id index row rownumber record recordid recordnumber fid objectid serial rank individual ring band "
    "ringnumber bandnumber tagnumber tagno x y z lat lon long lng utm utmx utmy ph area size age sex stage wing tarsus "
    "wind windspeed windforce rain cloud clouds cloudcover weather sun slope aspect week season minutes hours "
    "observer recorder collector habitat family order class phylum kingdom guild treatment method block "
    "note notes comment comments remarks description behaviour behavior unnamed "
    "sexo edad idade observador familia orden ordem notas comentarios observaciones observacoes viento vento lluvia "
    "chuva clima sexe observateur famille ordre remarques commentaires vent pluie meteo geschlecht alter beobachter "
    "familie ordnung bemerkung bemerkungen wetter regen bewolkung lfdnr geslacht leeftijd waarnemer opmerking "
    "opmerkingen weer bewolking windkracht volgnummer lange hohe taille shannon simpson "
    "max min sd se alt beaufort route title",
}
_ROLE_OF_WHOLE = {header: role for role, headers in _WHOLE_HEADERS.items() for header in headers.split()}
# The times that a field app stamps on a record: when its form was opened, and when it reached the server.
_DEVICE_STAMPS = word_set("today start end createdat")
_SERVER_STAMPS = word_set(
    "submissiontime submissionsubmissiontime submissiondate uploadedat exportedat creationdate editdate"
)

_FIRST = (
    r"(?:first|1st|initial) (?:sample|phase|survey)|(?:phase|fase|etapa) (?:1|i|one|a)|primera (?:muestra|fase)"
    r"|primeira (?:amostra|amostragem|fase)|(?:muestra|amostra) inicial|premiere? (?:echantillon|phase|releve)"
    r"|echantillon initial|erste (?:stichprobe|probe|phase|erfassung|erhebung)|erst(?:erfassung|stichprobe|erhebung)"
    r"|eerste (?:steekproef|fase|monster|telling)|firstsample"
)
_FOLLOW_UP = (
    r"follow ?ups?|(?:second|2nd|subsequent) (?:sample|phase|survey)|(?:phase|fase|etapa) (?:2|ii|two|b)"
    r"|segunda (?:muestra|amostra|amostragem|fase)|seguimiento|seguimento|acompanhamento|suivi"
    r"|(?:deuxieme|seconde?) (?:echantillon|phase|releve)|zweite (?:stichprobe|probe|phase|erfassung|erhebung)"
    r"|(?:folge|nach|zweit)(?:stichprobe|probe|erfassung|erhebung|untersuchung|kartierung)"
    r"|tweede (?:steekproef|fase|monster|telling)|vervolg(?:steekproef|telling|onderzoek)?|opvolging|resurvey"
)
_LATER_PHASE = r"(?:phase|fase) (?:\d+|iii|three)|third sample"
# Weaker signs of the first sample, the follow-up and a later phase.
_STEP = "(?:sample|survey|period|round|stage|count|muestra|amostra|echantillon|stichprobe|steekproef|p)"
_PHASE_HINTS = (
    f"r|r ?i|first|1st|initial|primera|primeira|premier|premiere|erste|eerste|{_STEP} 1",
    f"s|s ?i|second|2nd|follow|later|segunda|deuxieme|zweite|tweede|{_STEP} 2",
    f"third|3rd|{_STEP} \\d+",
)


def tokens(text: str) -> list[str]:
    """Lower-case words without accents: "NumberCaught_2" gives number, caught, 2."""
    plain = text[:_LONGEST_HEADER]
    if not plain.isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
        plain = unicodedata.normalize("NFC", plain)  # Korean syllables were split into their letters
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)
    return re.findall(r"\d+(?:st|nd|rd)\b|\d+|[^\W\d_]+", spaced.casefold())


def squash(text: str) -> str:
    """A header with case, spacing and punctuation taken out."""
    return "".join(tokens(text))


def outside_brackets(text: str) -> list[str]:
    """The words outside any brackets or, if there are none, those inside."""
    return tokens(re.sub(r"[(\[].*?[)\]]", " ", text[:_LONGEST_HEADER])) or tokens(text)


def counts_media(header: str) -> bool:
    """Whether a header such as n_images or "Pulse count" counts pictures or sounds. "Photo 3" may be a sample."""
    found = {word.removeprefix("n") if word[1:] in _MEDIA else word for word in outside_brackets(header)}
    return bool(found & _MEDIA) and found <= _MEDIA | NUMBER_WORDS | COUNT_WORDS | _TOTAL | {"of", "de", "d", "taken"}


@lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    """What a header says that its column holds. The first rule that fits decides.

    The name of a site or a species says nothing.
    """
    if header.strip() == "#":
        return Role.OTHER
    words = outside_brackets(re.sub(r"\.\.\.\d+$", "", header))  # R numbers the headers that come twice
    if not words:
        return None
    if role := _ROLE_OF_WHOLE.get("".join(words)):
        return role
    if _is_an_amount(words):
        return Role.COVER
    found = set(words)
    annotation = bool(found & _ANNOTATION)
    derived = found & _DERIVED and found <= _DERIVED | _BESIDE_DERIVED
    if derived or counts_media(header) or (found & _MEASURE and "cover" not in found):
        return Role.OTHER
    if {words[0], words[-1]} & _TOTAL or (found & _SUM and found <= _SUM | FILLER_WORDS):
        return Role.TOTAL
    if any(word.isdigit() for word in words):  # Plot 3, Species 12
        return None
    if found & _SCIENTIFIC:
        return Role.OTHER if annotation or "id" in found else Role.SCIENTIFIC
    # "Data" is a date in Portuguese, but not in "Data source". German and Dutch join their words, as in Funddatum.
    if (found & _DATE and not found & {"set", "source", "sheet"}) or words[-1].endswith("datum"):
        return Role.OTHER if annotation else Role.DATE
    names_a_genus = found & {"sp", "spp"} and not found <= _SPECIES | _QUALIFIER  # "Carex sp."
    if found & _SPECIES and not names_a_genus:
        return _species_role(words)
    for role, own_words in ((Role.SITE, _SITE), (Role.VISIT, _VISIT)):
        if found & own_words and found <= own_words | _QUALIFIER:
            return role
    if found & COUNT_WORDS:
        return Role.OTHER if annotation or found & {"id", "point", "method"} else Role.COUNT
    if words[0] in NUMBER_WORDS and found <= NUMBER_WORDS | _COUNTED:
        return Role.NUMBER if len(words) == 1 else Role.COUNT
    if found & _TIME:
        return Role.OTHER if annotation or found & {"end", "zone"} else Role.TIME
    identifier = words[-1] in (NUMBER_WORDS | {"id"}) - {"n"}  # "Nest number"
    if len(words) > 1 and (identifier or found & {"mm", "cm", "km", "kg"}):
        return Role.OTHER
    return None


def _is_an_amount(words: list[str]) -> bool:
    """Whether a header is a species' cover or density and no more, as "Percent cover" and "spcover" are."""
    return _AN_AMOUNT.fullmatch("".join(words)) is not None


def names_an_amount(header: str) -> bool:
    """Whether a header mentions cover or density, with or without a sample's name, as in "Cover 2019"."""
    words = tokens(header)
    return bool(set(words) & (_COVER | _DENSITY)) or _is_an_amount(words)


def _species_role(words: list[str]) -> Role | None:
    """The role of a header that has a word for species."""
    found = set(words)
    if len(words) == 2 and len(words[1]) == 1:  # Species A
        return None
    if found & _ANNOTATION:
        return Role.OTHER
    # "Nombre" is a number in French, as in "Nombre d'espèces", and a name in Spanish.
    number_of_species = words[0] in NUMBER_WORDS and (words[0] != "nombre" or words[1] == "d")
    if found & COUNT_WORDS or number_of_species:
        return Role.COUNT if words[-1] in COUNT_WORDS else Role.TOTAL
    if found & _CODE:
        return Role.CODE
    return Role.COMMON if found & _COMMON else Role.SPECIES


def stamp_rank(header: str) -> int:
    """How far a column of dates may be from the day of the survey: 0 if a person gave it, and 2 for an upload's."""
    if squash(header) in _SERVER_STAMPS:
        return 2
    return 1 if squash(header) in _DEVICE_STAMPS else 0


@lru_cache(maxsize=4096)
def phase_of(label: str) -> int:
    """1 or 2 where the label plainly names a phase, 3 where it names a further one, and otherwise 0."""
    text = " ".join(tokens(label))
    for phase, pattern in enumerate((_FIRST, _FOLLOW_UP, _LATER_PHASE), 1):
        if re.search(rf"\b(?:{pattern})\b", text):
            return phase
    return 0


@lru_cache(maxsize=4096)
def phase_hint(label: str) -> int:
    """As `phase_of`, but also for labels such as r and s or Sample 1 and 2, which count only as a pair."""
    text = " ".join(outside_brackets(label))
    shorter = re.sub(r"^(?:count|n) (?=\D)|(?<=\D) (?:counts?|n)$", "", text)
    hints = (phase for phase, pattern in enumerate(_PHASE_HINTS, 1) if re.fullmatch(pattern, shorter))
    return phase_of(label) or next(hints, 0)
