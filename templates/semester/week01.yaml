title: "Sheet 1: Modelling"
exercises:
  - use: modelling/production
    points: 6
  - use: modelling/diet
    points: 6
  - use: modelling/blending
    points: 8
