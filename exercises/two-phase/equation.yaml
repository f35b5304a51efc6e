about: A minimum with one equation.
kind: two-phase
sense: min
variables: 3
equations: 1
