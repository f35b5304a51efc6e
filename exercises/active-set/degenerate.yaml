about: A step of length 0, under Bland's rule.
kind: active-set
outcome: degenerate
rule: bland
