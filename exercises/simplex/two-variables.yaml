about: Two pivots that can be followed in a drawing.
kind: simplex
variables: 2
constraints: 3
pivots: 2
max_denominator: 5
