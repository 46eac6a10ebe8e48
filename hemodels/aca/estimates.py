"""Inputs by age, from 20 to 90, that the paper describes but does not print."""

# Approximate: the curves for 2010 in Jung and Tran's slides of June 2016 on aging and health
# financing. Survival is over five years.
SURVIVAL = (
    *(0.9927, 0.9928, 0.9927, 0.991, 0.9862, 0.9785, 0.9669),
    *(0.9566, 0.9378, 0.9108, 0.8622, 0.7858, 0.6723, 0.5048),
)
POPULATION = (
    *(0.09667, 0.09574, 0.09042, 0.08963, 0.09319, 0.10012, 0.09789, 0.08608),
    *(0.07348, 0.05456, 0.04163, 0.0327, 0.02539, 0.01598, 0.00651),
)
# The mean SF-12 physical score in each quartile of an age group, best first, in the 2004 MEPS
# extract of Deb, Norton and Manning (2017). The survey stops at 85, so 90 repeats it.
HEALTH_SCORES = (
    (60.6, 57.28, 55.15, 46.69),
    (60.03, 56.99, 54.59, 44.44),
    (59.84, 56.86, 54.3, 44.19),
    (59.6, 56.62, 53.05, 40.03),
    (59.28, 56.12, 52.28, 38.7),
    (59.0, 55.29, 50.39, 34.47),
    (58.89, 54.67, 48.66, 32.79),
    (58.06, 53.92, 46.99, 29.83),
    (57.87, 52.97, 45.41, 29.35),
    (56.63, 51.51, 43.13, 27.26),
    (56.11, 49.21, 39.94, 26.58),
    (54.92, 46.06, 37.27, 24.47),
    (53.89, 44.52, 35.37, 23.48),
    (51.35, 39.86, 31.31, 21.21),
    (51.35, 39.86, 31.31, 21.21),
)
