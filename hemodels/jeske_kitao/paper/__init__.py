"""All that exists to reproduce Jeske and Kitao's paper. The model imports none of it."""
