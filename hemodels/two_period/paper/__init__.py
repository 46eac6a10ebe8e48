"""All that exists to reproduce Jung and Tran (2009, section 1). The model imports none of it."""
