about: A whole edge is optimal.
kind: simplex
variables: 2
constraints: 3
pivots: 2
outcome: several
