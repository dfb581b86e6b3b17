"""Words in the names of species, places and sheets. No list is complete, so each is only one piece of evidence.

Words are lower case and without accents, as `role_words.tokens` gives them.
"""

import re

from survey_app.reading.words.vocabulary import word_set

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
# The first word of a name such as "Unknown grass 3".
UNIDENTIFIED = word_set("unk unkn unknown unid unident unidentified indet undetermined morpho morphospecies")
# With a number, these name a plant that was not identified.
GROWTH_FORMS = word_set("fern forb grass herb liana lichen moss sedge shrub vine")
# The first or last word of a place's name.
PLACES = word_set(
    "arroyo bahia bay beach beck brook creek estuary farm fazenda finca hill hills island isla lac lago lagoa laguna "
    "lake loch lodge marsh mountain park playa praia quebrada reef reserve reservoir ridge rio river rivulet serra "
    "sierra stream valley"
)
# What heads the first column of a table of DNA reads.
SEQUENCE_VARIANTS = word_set("asv asvs esv feature motu otu otus zotu")
# In the name of a sheet that holds the survey, and of one that does not.
SURVEY_SHEETS = word_set(
    "abundance abundances community count counts dados data database datos donnees log main master matrix "
    "observaciones observation observations raw records sightings survey"
)
OTHER_SHEETS = word_set(
    "abbreviations about avg checklist codes coord coordinates copy description descriptions dictionary env "
    "environment environmental graph graphs index indices info key legend list lists lookup lookups meta metadata "
    "notes old pivot readme results resumen resumo sites stats summary taxonlist taxonomy totals trait traits"
)

# The headers of a column of higher taxa, each of which may have its own "sp. 1". The likeliest comes first.
FAMILY = ("family", "familia", "famille", "familie", "order")
# As DADA2, QIIME, mothur and USEARCH name them: by a number, by an MD5 digest, or by the sequence itself.
_SEQUENCE_VARIANT = re.compile(r"(?i)(?:\w+[_.-])?(?:[zms]?otu|[ae]?sv|denovo)[ _.-]?\d+|[0-9a-f]{32}|[acgtn]{30,}")


def is_sequence_variant(label: str) -> bool:
    return bool(_SEQUENCE_VARIANT.fullmatch(label))
