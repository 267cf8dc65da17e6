"""`python -m shiplib` is the `shiplib` command."""

import sys

from shiplib.cli import main

if __name__ == "__main__":
    sys.exit(main())
