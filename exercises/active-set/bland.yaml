about: The first row that may leave, and the first that may enter.
kind: active-set
rule: bland
