title: "Sheet 11: Cutting planes"
exercises:
  - use: gomory/first-cut
    points: 6
  - kind: gomory
    points: 14
