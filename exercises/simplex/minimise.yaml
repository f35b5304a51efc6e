about: A minimum, where the signs need care.
kind: simplex
sense: min
variables: 3
constraints: 3
pivots: 2
