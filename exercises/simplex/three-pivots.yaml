about: The standard exercise, three by three with small fractions.
kind: simplex
variables: 3
constraints: 3
pivots: 3
max_denominator: 6
