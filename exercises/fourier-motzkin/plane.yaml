about: Two variables and six rows; one elimination leaves an interval, or none.
kind: fourier-motzkin
variables: 2
constraints: 6
max_rows: 9
