name: Oldest dependencies
on:
  schedule:
    - cron: "37 4 * * 2"
  workflow_dispatch:
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the lower bound of each dependency
        run: |
          pip install uv
          uv venv
          uv pip install --resolution lowest-direct -e .
          uv pip install hypothesis packaging playwright pytest pytest-xdist
      - run: .venv/bin/shiplib lab --copy-only copy
      - run: .venv/bin/shiplib build
      - run: .venv/bin/python -m pytest -n auto --ignore shiplib/course/gradebook.py shiplib tests/empirical tests/geometry tests/fleet
