title: "Sheet 14: Transportation"
exercises:
  - use: modelling/transport
    points: 5
  - kind: transportation
    points: 15
