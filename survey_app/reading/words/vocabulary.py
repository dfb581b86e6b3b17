"""The words of headers, each under what it means, in lower case and without accents.

They are mostly English, Spanish, Portuguese, French, German and Dutch. A word that is added here reaches every rule
that asks about its meaning.
"""


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


class Words:
    """The words for one meaning, by how far each can be trusted.

    - `sure` words decide a column's role, also beside other words. Add only one that can mean nothing else.
    - `alone` words decide it only as the whole header, which is compared without its spaces.
    - `hints` never decide it. They are weighed with the column's values.
    """

    def __init__(self, sure: str = "", alone: str = "", hints: str = "") -> None:
        self.sure, self.alone, self.hints = word_set(sure), word_set(alone), word_set(hints)
        self.all = self.sure | self.alone | self.hints


def together(*meanings: Words) -> Words:
    sure = " ".join(word for words in meanings for word in words.sure)
    alone = " ".join(word for words in meanings for word in words.alone)
    hints = " ".join(word for words in meanings for word in words.hints)
    return Words(sure, alone, hints)


# Names.
SPECIES = Words(
    sure="species specie sppcd taxon taxa taxons especie especies esp espece especes art arten soort soorten sp spp",
    alone="artname soortnaam tierart vogelart pflanzenart vogelsoort vissoort taxonname morphospecies otu asv",
    hints="arter artnamn artsnavn druh faj gatunek jenis laji liik morpho morphotype msp puuliik spec spesies tur "
    "vrsta вид виды таксон 種名 和名 学名 學名 物种 物種 종명",
)
SCIENTIFIC_NAME = Words(
    sure="scientific latin cientifico scientifique wissenschaftlicher wetenschappelijke latijnse lateinischer",
    alone="sciname binomial latein latijn wissname artnamewiss",
)
COMMON_NAME = Words(
    alone="commonname comname vernacular vernacularname englishname english nombrecomun nombrevulgar nomecomum "
    "nomepopular nomevulgar nomcommun nomvernaculaire nomfrancais deutschername trivialname nederlandsenaam",
    hints="common comun comum commun",
)
SPECIES_CODE = Words(alone="alphacode aou spcd otuid asvid spcode sppcode spec artcode soortcode")
NAME = Words(alone="name names nom nome naam", hints="nombre nama")
ORGANISM = Words(alone="bird animal plant fish tree organism mammal butterfly sighting vogel")
CODE = Words(alone="code", hints="codes codigo cod key")
EPITHET = Words(alone="epithet specificepithet speciesepithet epiteto epitetoespecifico epithete epitheton")
GENUS = Words(alone="genus genero genre gattung")
RANK = Words(
    alone="family familia famille familie order orden ordem ordre ordnung phylum kingdom guild",
    hints="famili subfamily superfamily suborder classe tribe subgenus",
)
GROUP = Words(alone="class", hints="clase division group groupe grupo")
# Species other than those surveyed, as in "Host species".
NOT_SURVEYED = Words(hints="bait dominant floral flower host hospedero prey substrate synonym synonyms")

# Amounts. A word for abundance also heads a sum over species, as in "beetle abundance".
ABUNDANCE = Words(
    sure="count counts abundance abundances abund abundancia abondance individuals", hints="abu abun abd jumlah"
)
COUNT = Words(
    sure="quantity qty tally cantidad conteo recuento quantidade contagem effectif effectifs quantite anzahl anz "
    "haufigkeit abundanz aantal aantallen exemplaren howmany unmeasured individuos individus individuen",
    alone="amount groupsize flocksize schoolsize clustersize individualcount numberofobjects catch sightings "
    "maxn maxcount",
    hints="ab abunda abundanc adet antal antall birds captures captured caught cnt collected counted darab db "
    "detections egyedszam events exemplare ind indiv individual individui inds kpl liczba liczebnosc maara nind nobs "
    "obs observations observed occurrences ocorrencias pocet qtd qtde reads records registros seedlings seen specimens "
    "stems yksilomaara количество численность экз 個体数 个体数 数量 數量 隻次 개체수",
)
FREQUENCY = Words(sure="frequency freq", hints="frecuencia frequencia frequence frequenz stetigkeit frequentie")
NUMBER = Words(sure="number numbers no n num nb nr numero nombre")
TOTAL = Words(
    sure="total totals subtotal subtotals totaal subtotaal totalen totale totales totaux totais summe gesamt insgesamt "
    "gesamtsumme gesamtergebnis zwischensumme grandtotal",
    alone="all allspecies overall tot alle todos todas tous artenzahl gesamtzahl gesamtanzahl",
    hints="celkem itogo razem summa totalt всего итого сумма 合計 合计 总计",
)
SUM = Words(alone="sum sums suma somme soma som")
# The parts that a count may be split into.
PART = Words(
    hints="ad adult adults calf calves chicks f female females femeas femelles flying flyover foraging heard hembras "
    "immature juv juvenile juveniles larvae m machos male males nymphs queens seen subadult unsexed workers young ♀ ♂"
)
COVER = Words(
    sure="cover coverage cobertura copertura recouvrement deckung deckungsgrad bedekking pokryvnost braun blanquet "
    "domin daubenmire dafor",
    alone="presence present occurrence presenceabsence presabs detected",
)
DENSITY = Words(sure="density", hints="densidad densidade densite dichte dichtheid cpue")
# What a camera or a recorder makes of an animal, many times over.
MEDIA = Words(
    sure="image images img imgs photo photos photographs picture pictures pics frames videos clips triggers pulse "
    "pulses clicks foto fotos imagenes imagens pulsos bilder"
)

# Times.
DATE = Words(sure="date fecha data datum", alone="datetime timestamp observedon fechahora zeitstempel when")
TIME = Words(
    sure="time hora heure uhrzeit tijd", alone="hour horario zeit tijdstip starttime timeofday eventtime timeseen"
)
YEAR = Words(alone="year yr ano anio annee jahr jaar")
SEASON = Words(alone="season", hints="temporada saison seizoen jahreszeit epoca period periodo periode")
MONTH = Words(alone="month mo mes mois monat maand")
WEEK = Words(alone="week")
DAY = Words(alone="day dia jour tag dag")
NIGHT = Words(hints="night noche nuit nacht")
PHASE = Words(alone="phase fase surveyphase samplingphase etapa")

# Places and visits, under the noun that a report gives such a sample unit.
PLACES = {
    "plot": Words(sure="plot plots parcela parcelle placette probeflache", hints="subplot parc parcel"),
    "quadrat": Words(sure="quadrat quadrant cuadrante", hints="quad"),
    "transect": Words(sure="transect transecto transekt", hints="trail trilha sendero trapline"),
    "trap": Words(sure="trap", hints="trampa piege falle"),
    "point": Words(sure="point punto ponto"),
    "station": Words(sure="station stn estacion estacao"),
    "camera": Words(sure="camera"),
    "deployment": Words(sure="deployment"),
    "net": Words(hints="net"),
    "pond": Words(hints="pond pool"),
    "block": Words(alone="block", hints="blk bloc bloque bloco blok"),
    "site": Words(sure="site sites sitio standort locatie", hints="loc"),
}
VISITS = {
    "relevé": Words(sure="releve aufnahme opname"),
    "checklist": Words(sure="checklist", hints="submission"),
    "visit": Words(sure="visit visita visite survey occasion round session begehung bezoek"),
    "sample": Words(sure="sample muestra amostra echantillon replicate", hints="sampling unit rep core haul tow"),
}
# A locality is a site that may hold others.
LOCALITY = Words(sure="location locality localidad localidade localite gebiet gebied")
OTHER_PLACES = Words(
    sure="place mesocosm microcosm lugar local lieu ort flache fundort plaats vindplaats",
    hints="cluster line section segment tramo",
)
OTHER_VISITS = Words(sure="event passage probe monster ronde", hints="campaign replica subsample trip")
REGION = Words(
    hints="region regiao bioregion ecoregion area sector island isla ilha river lake reservoir basin catchment "
    "watershed valley fjord desert park reserve landscape province state county district municipality country lokasi"
)

# What describes a sample or a sighting.
TREATMENT = Words(
    alone="treatment", hints="treatments trt treat tratamiento tratamento traitement behandlung behandeling zone"
)
HABITAT = Words(alone="habitat", hints="landuse fire grazing grazed pasture vegetation forest disturbance")
# Further ways to say what a survey was laid out to compare.
DESIGN = Words(
    hints="habitats habitattype biotope biotop biotopo zona zonation use uso management manejo gestion nutzung beheer "
    "regime burn burned burnt vegetacion vegetacao ecosystem environment env ambiente milieu lebensraum biome "
    "restoration protection stratum strata estrato estratos"
)
# What covers or surrounds a place. Beside species these are covariates, but they also name sites.
GROUND = Words(
    hints="agriculture air bare bedrock boulder canopy clay cobble cover crop cwd deadwood debris dung edge faeces "
    "feces grass grassland gravel ground herb herbs land layer leaf litter meadow moss mud open pebble road rock "
    "rocks rubble sand sediment shade shrub shrubs silt snow soil stone stones substrate tree trees understory urban "
    "veg water wood woodland"
)
METHOD = Words(alone="method", hints="methods metodo methode methodes protocol gear bait")
TRAIT = Words(
    alone="sex sexo sexe geschlecht geslacht stage behaviour behavior rank", hints="subspecies diet food functional"
)
OBSERVER = Words(
    sure="observers",
    alone="observer observador observateur beobachter waarnemer collector recorder",
    hints="surveyor sorter team crew initials",
)
WEATHER = Words(
    alone="weather wind windspeed windforce windkracht beaufort viento vento vent rain lluvia chuva pluie regen cloud "
    "clouds cloudcover bewolkung bewolking clima meteo wetter weer sun",
    hints="moon",
)
NOTE = Words(
    sure="note notes comment comments remark remarks",
    alone="notas comentarios observaciones observacoes remarques commentaires bemerkung bemerkungen "
    "opmerking opmerkingen",
    hints="remarque references",
)
IDENTIFIER = Words(
    alone="id row rownumber record recordid recordnumber fid objectid serial lfdnr volgnummer individual ring band "
    "ringnumber bandnumber tagnumber tagno unnamed x y z route title description"
)
# How the records were kept and checked.
BOOKKEEPING = Words(
    hints="creator by proofed voucher specimen repeat pass interval bin database dataset source basis qualifier valid "
    "model detector license institution collectioncode"
)

# What is measured or worked out, whether of a place, a sample or a species.
LATITUDE = Words(sure="latitude latitud", alone="lat")
OTHER_COORDINATES = Words(sure="longitude", alone="lon lng", hints="coordinates")
PERCENT = Words(sure="percent percentage", hints="pct")
EFFORT = Words(sure="effort", hints="esfuerzo esforco aufwand inspanning")
DURATION = Words(sure="duration duracion duree dauer duur", hints="duracao dur")
# Under the name that a report gives each.
LENGTHS_OF_TIME = {
    "nights": Words(sure="nights", hints="noches noites nuits nachte trapnights"),
    "days": Words(hints="days dias jours tage dagen trapdays cameradays camdays"),
    "hours": Words(sure="hours", hints="hrs horas horahombre horahomem heures stunden uren"),
    "minutes": Words(alone="minutes", hints="mins minutos minuten"),
}
RICHNESS = Words(
    sure="richness richesse riqueza rijkdom artenreichtum", alone="shannon simpson", hints="soortenrijkdom"
)
# Under pandas' name for each.
STATISTICS = {
    "mean": Words(hints="mean average avg ave media promedio moyenne mittelwert mittel gemiddelde"),
    "median": Words(hints="median mediana mediane mediaan"),
    "max": Words(alone="max", hints="maximum maximo maxima"),
    "min": Words(alone="min", hints="minimum minimo minima"),
    "std": Words(
        alone="sd",
        hints="std stdev stddev dev deviation desviacion desvio ecart stabw standardabweichung standaardafwijking",
    ),
    "sem": Words(alone="se", hints="sem err error erro erreur standardfehler standaardfout"),
    "var": Words(hints="var variance varianza variancia varianz variantie"),
}
OTHER_MEASURES = Words(
    sure="length weight height width depth diameter dbh gbh cbh bhd girth biomass wingspan temperature temp "
    "humidity rainfall precipitation elevation altitude utm easting northing distance salinity conductivity confidence "
    "accuracy proportion diversity longitud peso altura temperatura humedad altitud distancia comprimento umidade "
    "longueur poids hauteur humidite gewicht temperatur entfernung lengte hoogte temperatuur afstand",
    alone="long utmx utmy ph area size age edad idade alter leeftijd wing tarsus slope aspect taille alt index lange "
    "hohe",
    hints="alkalinity ammonia ammonium angle basal bearing biomasa biomasse bmwp body breadth calcium cap "
    "carbon celsius chao chl chla chloride chlorophyll circumference circonference class cm concentration cond coord "
    "coordinate cov covariate cumulative dap deg dens diam diametre diametro discharge dissolved dist dominance "
    "duplicate elev evenness exposure fat flag flow forearm gps ha hoehe ht hz indice intensity ivi kg khz km len "
    "level light loi lux magnesium mass measure measured measurement measurements meter meters metres mg mm moisture "
    "ndvi nitrate nitrite nitrogen nmds ntu nutrient openness organic oxy oxygen perc perimeter phosphate phosphorus "
    "pielou potassium ppm ppt prec precip pressure profondeur profundidad profundidade prop qf radius rank rate ratio "
    "reading rel relative rich rugosity sal saturation score secchi sla sobs speed talla tamanho tds tide tiefe toc "
    "tolerance trait transp transparency trophic tss turbidity value variable velocity visibility vol volume wt "
    "meereshoehe meereshohe seehoehe seehohe vegetationshoehe vegetationshohe wuchshoehe wuchshohe",
)
# The ends of measurements that are written as one word, as in Wassertiefe. "Höhe" is not here, since it ends the names
# of places, nor is "Länge", which ends "Schlange".
MEASURE_ENDINGS = tuple(
    word_set(
        "depth height length temperature width "
        "breite dichte durchmesser feuchte feuchtigkeit gehalt geschwindigkeit gewicht laenge leitfaehigkeit "
        "leitfahigkeit neigung temperatur tiefe umfang "
        "breedte diepte gehalte lengte snelheid temperatuur "
        "dybde lampotila syvyys"
    )
)

# Several meanings at once.
ANY_COUNT = together(ABUNDANCE, COUNT, FREQUENCY)
ANY_PLACE = together(*PLACES.values(), LOCALITY, OTHER_PLACES)
ANY_VISIT = together(*VISITS.values(), OTHER_VISITS)
ANY_EFFORT = together(EFFORT, DURATION, *LENGTHS_OF_TIME.values())
ANY_COORDINATE = together(LATITUDE, OTHER_COORDINATES)
ANY_MEASURE = together(ANY_COORDINATE, PERCENT, DENSITY, RICHNESS, OTHER_MEASURES, ANY_EFFORT, *STATISTICS.values())
ANY_CIRCUMSTANCE = together(WEEK, SEASON, WEATHER, TREATMENT, HABITAT, METHOD, OBSERVER)
ANY_OTHER = together(ANY_MEASURE, ANY_PLACE, ANY_CIRCUMSTANCE, RANK, GROUP, TRAIT, IDENTIFIER)
HIGHER_RANKS = together(GENUS, RANK, GROUP).all
# These also occur in the names of species and places, as in Stellaria media, Rock pool and Baie de Somme. So within a
# longer label they hint at nothing.
ALSO_IN_NAMES = word_set(
    "media mediana mediane maxima maximo minima minimo var dev desvio sem err erro mittel lange hohe alter dias uren "
    "pool parc place local monster passage ort somme soma som vent vento regen clima weer sun meteo"
)
