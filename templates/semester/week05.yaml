title: "Sheet 5: Finding a first basis"
exercises:
  - use: two-phase/artificials
    points: 8
  - use: two-phase/infeasible
    points: 5
  - use: two-phase/big-m
    points: 7
