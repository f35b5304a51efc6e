about: One row of each relation, and all three are needed.
kind: farkas
form: mixed
constraints: 3
