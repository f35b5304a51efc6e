about: Multipliers that prove an inequality valid, from rows that point both ways.
kind: valid-inequality
ask: prove
variables: 3
relation: mixed
