title: "Sheet 8: Other forms of the simplex method"
exercises:
  - kind: dual-simplex
    points: 6
  - kind: revised-simplex
    points: 7
  - kind: active-set
    points: 7
