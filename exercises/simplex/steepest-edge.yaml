about: Two pivots by the steepest-edge rule.
kind: simplex
variables: 3
constraints: 2
pivots: 2
rule: steepest-edge
