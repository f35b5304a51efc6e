title: "Sheet 2: Geometry and standard forms"
exercises:
  - kind: graphical
    points: 8
  - kind: standard-form
    points: 6
  - kind: bases
    points: 6
