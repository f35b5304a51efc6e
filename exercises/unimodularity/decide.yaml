about: Two non-zeros in each column. About half the class gets a yes.
kind: unimodularity
