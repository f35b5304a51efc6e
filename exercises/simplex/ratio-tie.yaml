about: A tie in the ratio test, broken by the lexicographic rule.
kind: simplex
variables: 3
constraints: 3
pivots: 2
outcome: tie
rule: lexicographic
