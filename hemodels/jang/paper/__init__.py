"""All that exists to reproduce Jang (2022). The model imports none of it."""
