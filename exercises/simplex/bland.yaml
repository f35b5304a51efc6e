about: Three pivots by Bland's rule.
kind: simplex
variables: 3
constraints: 3
pivots: 3
rule: bland
