about: A minimum with three variables, where the basis matrix is only 2 by 2.
kind: revised-simplex
sense: min
variables: 3
constraints: 2
