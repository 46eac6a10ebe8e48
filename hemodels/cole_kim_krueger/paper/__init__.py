"""All that exists to reproduce Cole, Kim and Krueger (2012). The model imports none of it."""
