"""Renew verdicts.csv from a build: python tests/book/pin_verdicts.py _build/html/ledger.csv"""

import sys
from pathlib import Path

import pandas as pd

if __name__ == "__main__":
    ledger = pd.read_csv(sys.argv[1], dtype=str, keep_default_na=False)
    pinned = ledger[["study", "source", "quantity", "verdict"]]
    pinned.to_csv(Path(__file__).with_name("verdicts.csv"), index=False, lineterminator="\n")
