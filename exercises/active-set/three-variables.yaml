about: Three variables, so each basis is three rows.
kind: active-set
variables: 3
constraints: 2
