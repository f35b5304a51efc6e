about: Free variables, whose dual rows are equations.
kind: dual
variables: 2
constraints: 3
rows: inequalities
signs: free
