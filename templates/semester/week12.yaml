title: "Sheet 12: Stronger formulations"
exercises:
  - kind: presolve
    points: 8
  - use: valid-inequality/mir
    points: 5
  - kind: unimodularity
    points: 7
