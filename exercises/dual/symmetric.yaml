about: A maximum with <= rows and non-negative variables.
kind: dual
variables: 3
constraints: 2
rows: standard
signs: nonnegative
