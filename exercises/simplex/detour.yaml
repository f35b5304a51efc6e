about: A variable enters the basis and has to leave again.
kind: simplex
variables: 3
constraints: 2
pivots: 3
rule: largest-coefficient
