"""Pure functions of counts: no files and no display.

- M3 and M4: two_phase, by_units for a survey in sample units, and sweep for many sizes of first sample.
- The best estimate: best_estimate and prediction, which rest on the fit in abundance and unseen.
- Standard methods: classical (Chao1, ACE and the jackknives), curves (rarefaction) and indices.
- Comparing groups: standardised (equal coverage), per_site, trend, turnover, overlap and seasons.
- Checks of the assumptions: diagnostics, drift and rare_counts. flocks counts each flock once.
- Planning: forecast, and simulation and trials of the model communities.
- Shared by those: inputs, input_checks, hypergeometric and search.
"""
