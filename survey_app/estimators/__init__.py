"""Pure functions of counts: no files and no display.

- M3 and M4, by sightings or by sample units: two_phase.
- The best estimate and the prediction: best_estimate, which rests on the fit in unseen.
- Standard methods: classical (Chao1, ACE and the jackknives), curves (rarefaction) and indices.
- Comparing groups: standardised (equal coverage), per_site, linear_model, turnover, overlap and seasons.
- Checks of the assumptions: diagnostics, drift and rare_counts.
- Planning: forecast and simulation.
- Shared by those: inputs, hypergeometric and search.
"""
