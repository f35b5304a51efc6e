about: Two variables, two rows and whole numbers throughout.
kind: simplex
variables: 2
constraints: 2
pivots: 2
max_denominator: 1
