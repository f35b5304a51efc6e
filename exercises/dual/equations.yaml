about: A minimum in equality form, whose dual variables are free.
kind: dual
sense: min
variables: 4
constraints: 2
rows: equations
signs: nonnegative
