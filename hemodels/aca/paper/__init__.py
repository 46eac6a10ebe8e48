"""All that exists to reproduce Jung and Tran (2014). The model imports none of it."""
