about: Two free variables and a constant, to a minimum with equations and b >= 0.
kind: standard-form
goal: min
nonnegative_rhs: yes
variables: 4
free: 2
constant: yes
