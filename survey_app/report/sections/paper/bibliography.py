"""The works that the Methods and the Results may cite."""

from survey_app.resources import VERSION

SOFTWARE = "survey-app authors 2026"
# By citation, in the order of a reference list.
WORKS = {
    "Chao 1984": (
        "Chao, A. (1984). Nonparametric estimation of the number of classes in a population. Scandinavian Journal "
        "of Statistics 11:265–270."
    ),
    "Chao 1987": (
        "Chao, A. (1987). Estimating the population size for capture-recapture data with unequal catchability. "
        "Biometrics 43:783–791."
    ),
    "Chao and Bunge 2002": (
        "Chao, A. and Bunge, J. (2002). Estimating the number of species in a stochastic abundance model. Biometrics "
        "58:531–539."
    ),
    "Chao and Jost 2012": (
        "Chao, A. and Jost, L. (2012). Coverage-based rarefaction and extrapolation: standardizing samples by "
        "completeness rather than size. Ecology 93:2533–2547."
    ),
    "Chao and Jost 2015": (
        "Chao, A. and Jost, L. (2015). Estimating diversity and entropy profiles via discovery rates of new "
        "species. Methods in Ecology and Evolution 6:873–882."
    ),
    "Chao and Lin 2012": (
        "Chao, A. and Lin, C.-W. (2012). Nonparametric lower bounds for species richness and shared species richness "
        "under sampling without replacement. Biometrics 68:912–921."
    ),
    "Chao et al. 2005": (
        "Chao, A., Chazdon, R. L., Colwell, R. K. and Shen, T.-J. (2005). A new statistical approach for assessing "
        "similarity of species composition with incidence and abundance data. Ecology Letters 8:148–159."
    ),
    "Chao et al. 2014": (
        "Chao, A., Gotelli, N. J., Hsieh, T. C., Sander, E. L., Ma, K. H., Colwell, R. K. and Ellison, A. M. "
        "(2014). Rarefaction and extrapolation with Hill numbers: a framework for sampling and estimation in "
        "species diversity studies. Ecological Monographs 84:45–67."
    ),
    "Coleman 1981": (
        "Coleman, B. D. (1981). On random placement and species-area relations. Mathematical Biosciences 54:191–215."
    ),
    "Efron and Thisted 1976": (
        "Efron, B. and Thisted, R. (1976). Estimating the number of unseen species: how many words did Shakespeare "
        "know? Biometrika 63:435–447."
    ),
    "Fisher et al. 1943": (
        "Fisher, R. A., Corbet, A. S. and Williams, C. B. (1943). The relation between the number of species and the "
        "number of individuals in a random sample of an animal population. Journal of Animal Ecology 12:42–58."
    ),
    "Montgomery-Smith and Schürmann 2014": (
        "Montgomery-Smith, S. and Schürmann, T. (2014). Unbiased estimators for entropy and class number. "
        "arXiv:1410.5002."
    ),
    "Pan et al. 2009": (
        "Pan, H.-Y., Chao, A. and Foissner, W. (2009). A nonparametric lower bound for the number of species "
        "shared by multiple communities. Journal of Agricultural, Biological, and Environmental Statistics "
        "14:452–468."
    ),
    "Schoch et al. 2020": (
        "Schoch, C. L., Ciufo, S., Domrachev, M. et al. (2020). NCBI Taxonomy: a comprehensive update on curation, "
        "resources and tools. Database 2020:baaa062."
    ),
    SOFTWARE: f"survey-app authors (2026). survey-app, version {VERSION}. Computer software.",
}
