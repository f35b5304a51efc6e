title: "Sheet 6: Elimination and Farkas' lemma"
exercises:
  - kind: fourier-motzkin
    points: 10
  - use: farkas/three-rows
    points: 5
  - use: farkas/feasible-or-not
    points: 5
