format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - file: notebooks/why-bulbs
      - file: notebooks/resistance
      - file: notebooks/power
      - file: notebooks/model-to-ship
      - file: notebooks/shaping-a-bulb
  - caption: Flow
    chapters:
      - file: notebooks/sources-and-panels
      - file: notebooks/kelvin-michell
      - file: notebooks/ray-theory
      - file: notebooks/panel-method
      - file: notebooks/viscous-flow
      - file: notebooks/bows-at-sea
  - caption: Studies
    chapters:
      - file: notebooks/pollution-vessel
      - file: notebooks/ulcs-sizing
      - file: notebooks/ulcs-waves
      - file: notebooks/lng-fleet
      - file: notebooks/gooseneck-ferry
  - caption: Your ship
    chapters:
      - file: notebooks/design-a-bulb
      - file: book/report
      - file: book/your-files/index
        sections:
          - file: book/your-files/hulls
          - file: book/your-files/logs
          - file: book/your-files/profiles
          - file: book/your-files/tests
  - caption: Appendices
    chapters:
      - file: book/ledger
      - file: book/glossary
      - file: book/notation
      - file: book/running
      - file: book/teaching
      - file: notebooks/assignments
      - file: book/measurements
      - file: book/api
      - file: book/contributing
      - file: book/references
