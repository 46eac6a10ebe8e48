NOTES = {"filings": "x", "exogenous": "x", "medicaid": "x"}
