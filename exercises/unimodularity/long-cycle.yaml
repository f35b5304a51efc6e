about: No submatrix smaller than 4 by 4 refutes it.
kind: unimodularity
rows: 6
columns: 7
witness_size: 4
