about: Every improving column needs its ratio test before one is chosen.
kind: simplex
variables: 3
constraints: 3
pivots: 2
rule: largest-increase
