title: "Sheet 10: Integer models and branch and bound"
exercises:
  - use: modelling/facility-location
    points: 6
  - use: branch-and-bound/first-tree
    points: 7
  - use: branch-and-bound/knapsack
    points: 7
