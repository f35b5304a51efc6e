about: Every kind of row and of sign, in a matrix that is not square.
kind: dual
variables: 4
constraints: 3
