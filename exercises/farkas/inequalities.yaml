about: Ax <= b with x >= 0.
kind: farkas
form: inequalities
