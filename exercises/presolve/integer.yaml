about: Bounds of integer variables, which are rounded.
kind: presolve
form: integer
