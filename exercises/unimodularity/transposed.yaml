about: Two non-zeros in each row, so it is the columns that are split.
kind: unimodularity
sparse: rows
