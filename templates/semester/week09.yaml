title: "Sheet 9: Sensitivity analysis"
exercises:
  - use: sensitivity/ranges
    points: 8
  - use: sensitivity/what-if
    points: 7
  - use: sensitivity/value-function
    points: 5
