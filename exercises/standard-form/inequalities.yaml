about: A minimum with every kind of row and sign, to a maximum with <= rows.
kind: standard-form
form: inequalities
