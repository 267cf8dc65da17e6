"""What the study prints of its logs (§4.1)."""

SHIPS, ROWS, ROWS_KEPT = 7, 1_572_667, 27_882
