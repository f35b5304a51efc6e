about: The lemma in its classic form, Ax = b with x >= 0.
kind: farkas
form: equations
