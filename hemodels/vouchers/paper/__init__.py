"""All that exists to reproduce Jung and Tran's voucher paper. The model imports none of it."""
