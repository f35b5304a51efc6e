title: "Sheet 3: The simplex method"
exercises:
  - use: simplex/first-steps
    points: 4
  - use: simplex/two-variables
    points: 6
  - use: simplex/three-pivots
    points: 10
