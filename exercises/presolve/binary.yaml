about: Logical inequalities of 0-1 rows, which together fix a variable.
kind: presolve
form: binary
