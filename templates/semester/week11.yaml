title: "Sheet 11: Cutting planes"
exercises:
  - use: gomory/first-cut
    points: 4
  - kind: gomory
    points: 10
  - use: valid-inequality/round
    points: 3
  - use: valid-inequality/separate
    points: 3
