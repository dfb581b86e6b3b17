"""Words that hint at what a label names. No list is complete, so each is only one piece of evidence among others.

Words are lower case and without accents, as `role_words.tokens` gives them.
"""

import re

from survey_app.reading.words.role_words import word_set

# The last word of a common name, in the singular.
ORGANISMS = word_set(
    "bird albatross auk avocet babbler barbet bittern blackbird blackcap bluebird bobwhite bulbul bullfinch bunting "
    "bustard buzzard cardinal catbird chaffinch chat chickadee chiffchaff cisticola cockatoo coot cormorant cowbird "
    "crake crane creeper crossbill crow cuckoo curlew dipper dove drongo duck dunlin dunnock eagle egret eider falcon "
    "fantail finch flicker flycatcher gnatcatcher godwit goldcrest goldfinch goose grackle grebe greenfinch grosbeak "
    "grouse gull harrier hawk heron honeyeater hornbill hummingbird ibis jackdaw jay junco kestrel killdeer kingbird "
    "kingfisher kinglet kite lapwing lark linnet loon lorikeet magpie mallard martin meadowlark merganser mockingbird "
    "moorhen munia myna nightjar nuthatch oriole osprey ovenbird owl oystercatcher parakeet parrot partridge pelican "
    "petrel pewee pheasant phoebe pigeon pipit plover quail rail raven redshank redstart robin rook sandpiper "
    "sapsucker scaup shearwater shrike siskin skylark snipe sparrow starling stilt stork sunbird swallow swan swift "
    "tanager teal tern thornbill thrasher thrush tit titmouse towhee treecreeper turkey vireo vulture wagtail warbler "
    "waxwing weaver whistler whitethroat wigeon woodpecker woodpigeon wren yellowthroat "
    "agouti antelope armadillo baboon badger bandicoot bat bear beaver boar bobcat buffalo cat chipmunk civet "
    "cottontail coyote deer dog dolphin duiker elephant elk fox gazelle hare hedgehog hyena impala jackal kangaroo "
    "leopard lion marten mink mole mongoose monkey moose mouse opossum otter pig pipistrelle porcupine possum rabbit "
    "raccoon rat seal shrew skunk squirrel stoat vole wallaby weasel whale wolf zebra "
    "frog gecko lizard newt salamander skink snake toad tortoise treefrog turtle "
    "fish anchovy barracuda bass blenny bluegill bream bullhead carp catfish chub cod crappie dace damsel darter drum "
    "eel flounder goby grouper grunt herring jack lamprey loach mackerel minnow mullet perch pike ray roach salmon "
    "sculpin shad shark shiner snapper sole stickleback sucker tang trout wrasse "
    "admiral ant aphid bee beetle bug bumblebee butterfly caddis caddisfly caterpillar centipede cicada cockroach "
    "cricket damselfly dragonfly earwig earthworm flea fly fritillary grasshopper hairstreak harvestman hopper "
    "hoverfly ladybird ladybug leafhopper mantis mayfly midge millipede mite mosquito moth scorpion skimmer skipper "
    "spider springtail stonefly strider swallowtail termite thrip tick underwing wasp weevil woodlouse "
    "amphipod anemone barnacle bivalve chiton clam cockle copepod coral crab crayfish flatworm gastropod isopod leech "
    "limpet lobster mussel nematode oligochaete ostracod oyster periwinkle polychaete prawn scallop scud shrimp slug "
    "snail sponge squid starfish urchin whelk worm "
    "acacia alder ash aspen aster beech birch bramble buttercup cedar cherry chestnut clover daisy dandelion dock "
    "dogwood elm fern fescue fir goldenrod gum hawthorn hazel hemlock hickory holly ivy juniper larch maple nettle oak "
    "orchid palm pine plantain poplar rowan rush sedge sorrel spruce sycamore thistle vetch violet walnut willow yew"
)
# The ends of common names that are written as one word.
ORGANISM_ENDINGS = ("fish", "bird", "worm", "fly", "wort", "weed", "berry", "finch", "hawk", "bill", "shark")

# What is measured or worked out, whether of a place, a sample or a species.
MEASURES = word_set(
    "accuracy age alkalinity alt altitude altitud altura ammonia ammonium amount angle area aspect ave average avg "
    "basal bearing biomass biomasa biomasse bmwp body breadth calcium cap carbon celsius chao chl chla chloride "
    "chlorophyll circumference circonference class cloud clouds cm comprimento concentration cond conductivity "
    "confidence coord coordinate coordinates cov cpue cumulative dap days dbh deg dens densidad densidade density "
    "depth diam diameter diametre diametro discharge dissolved dist distance distancia diversity dominance duracion "
    "duration duree easting effort elev elevation esfuerzo evenness exposure fat flow forearm gewicht girth gps "
    "ha height hauteur hoehe hoogte hours hrs ht humedad humidite humidity hz index indice intensity ivi kg khz km lat "
    "latitud latitude len length lengte level light loi lon long longitud longitude longueur lux magnesium mass max "
    "measure measured measurement measurements reading variable covariate duplicate flag qf "
    "maximum mean median meter meters metres mg min minimum minutes mm moisture moon ndvi nights nitrate nitrite "
    "nitrogen nmds northing ntu nutrient observers openness organic oxy oxygen pct perc percent percentage perimeter "
    "peso ph phosphate phosphorus pielou poids potassium ppm ppt prec precip precipitation pressure profondeur "
    "profundidad profundidade prop proportion radius rain rainfall rank rate ratio rel relative rich richesse richness "
    "riqueza rugosity sal salinity saturation score sd se secchi shannon simpson size sla slope sobs speed stdev "
    "taille talla tamanho tarsus tds temp temperatur temperatura temperature tide tiefe toc tolerance trait transp "
    "transparency trophic tss turbidity utm value velocity visibility vol volume weight width wind wing wingspan wt "
    "deviation gemiddelde mittelwert moyenne promedio std stddev variance "
    "meereshoehe meereshohe seehoehe seehohe vegetationshoehe vegetationshohe wuchshoehe wuchshohe"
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
# What covers or surrounds a place. Beside species these are covariates, but they also name sites.
HABITATS = word_set(
    "agriculture air bare bedrock boulder canopy clay cobble cover crop cwd deadwood debris disturbance edge fire "
    "forest grass grassland gravel grazed grazing ground habitat herb herbs land landuse layer leaf litter meadow moss "
    "mud open pasture pebble road rock rocks rubble sand sediment shade shrub shrubs silt snow soil stone stones "
    "substrate tree trees understory urban veg vegetation water wood woodland"
)
# The first word of a name such as "Unknown grass 3".
UNIDENTIFIED = word_set("unk unkn unknown unid unident unidentified indet undetermined morpho morphospecies")
# With a number, these name a plant that was not identified.
GROWTH_FORMS = word_set("fern forb grass herb liana lichen moss sedge shrub vine")
# What places or identifies a row.
CONTEXTS = word_set(
    "block bloque bloco camera campaign cluster code collector core country date day doy event fid group hour id "
    "julian line location mesocosm month net nets number objectid observer occasion period plot plots point pond "
    "quad quadrat recorder region rep replica replicate round row sample samples sampling season section segment "
    "session site sites station subplot subsample survey time transect trap traps treatment trip trt unit units visit "
    "visits week year zone ano annee estacion fecha jahr muestra parcela ponto punto sitio tramo transecto"
)
# The first or last word of a place's name.
PLACES = word_set(
    "arroyo bahia bay beach beck brook creek estuary farm fazenda finca hill hills island isla lac lago lagoa laguna "
    "lake loch lodge marsh mountain park playa praia quebrada reef reserve reservoir ridge rio river rivulet serra "
    "sierra stream valley"
)
# A sum over species, in a header that names more than one thing: "carabidae_n", "beetle abundance".
SUMS = word_set(
    "abu abun abund abundance abundances abundancia abondance abd all celkem count counts gesamt individuals itogo "
    "jumlah n razem sum suma summa summe tot totaal total totale totales totals totalt всего итого сумма 合計 合计 总计"
)
# What heads a column of counts, beyond the words that `role_words.role_of` knows.
COUNTS = word_set(
    "ab abd abu abun abunda abundanc adet antal antall birds captures captured catch caught cnt collected counted "
    "darab db detections egyedszam events exemplare ind indiv individual individui inds jumlah kpl liczba liczebnosc "
    "maara nind nobs obs observations observed occurrences ocorrencias pocet qtd qtde reads records registros "
    "seedlings seen specimens stems yksilomaara количество численность экз 個体数 个体数 数量 數量 隻次 개체수"
)
# The parts that a count may be split into.
PARTS = word_set(
    "ad adult adults calf calves chicks f female females femeas femelles flying flyover foraging heard hembras "
    "immature juv juvenile juveniles larvae m machos male males nymphs queens seen subadult unsexed workers young ♀ ♂"
)
# Ranks above the species.
HIGHER_RANKS = word_set(
    "class classe clase division famili familia familie famille family genus genero genre group groupe grupo guild "
    "kingdom ordem orden order ordre phylum subfamily subgenus suborder superfamily tribe"
)
# What heads a column of species other than those surveyed, as in "Host species".
NOT_SURVEYED = word_set("bait dominant floral flower host hospedero prey substrate synonym synonyms")
# What heads a column of species, in more languages than `role_words.role_of` knows.
SPECIES = word_set(
    "art arter artnamn artsnavn druh especie especies espece faj gatunek jenis laji liik morpho morphospecies "
    "morphotype msp otu puuliik sp spec specie species spesies spp taxa taxon tur vrsta "
    "вид виды таксон 種名 和名 学名 學名 物种 物種 종명"
)
# What heads the first column of a table of DNA reads.
SEQUENCE_VARIANTS = word_set("asv asvs esv feature motu otu otus zotu")
# In the name of a sheet that holds the survey, and of one that does not.
SURVEY_SHEETS = word_set(
    "abundance abundances community count counts dados data database datos donnees log main master matrix "
    "observaciones observation observations raw records sightings survey"
)
OTHER_SHEETS = word_set(
    "abbreviations about checklist codes coord coordinates copy description descriptions dictionary env environment "
    "environmental graph graphs index indices info key legend list lists lookup lookups meta metadata notes old pivot "
    "readme results resumen resumo sites stats summary taxonlist taxonomy totals trait traits"
)

# As DADA2, QIIME, mothur and USEARCH name them: by a number, by an MD5 digest, or by the sequence itself.
_SEQUENCE_VARIANT = re.compile(r"(?i)(?:\w+[_.-])?(?:[zms]?otu|[ae]?sv|denovo)[ _.-]?\d+|[0-9a-f]{32}|[acgtn]{30,}")


def is_sequence_variant(label: str) -> bool:
    return bool(_SEQUENCE_VARIANT.fullmatch(label))
