"""Each study's printed inputs and results, as cited tables, and its rows of the ledger."""
