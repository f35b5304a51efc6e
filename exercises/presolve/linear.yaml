about: Bounds, a redundant row and a variable fixed by signs.
kind: presolve
form: linear
