"""Facts on US medical spending, health and insurance, as small tables with their sources."""

from hemodels.facts.figures import figure
from hemodels.facts.tables import data, sources, table

__all__ = ["data", "figure", "sources", "table"]
