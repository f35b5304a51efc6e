about: One pivot changes the basis but not the point.
kind: simplex
variables: 3
constraints: 3
pivots: 3
outcome: degenerate
