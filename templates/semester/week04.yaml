title: "Sheet 4: Special cases and pivot rules"
exercises:
  - use: simplex/unbounded
    points: 6
  - use: simplex/several-optima
    points: 6
  - use: simplex/degenerate
    points: 8
