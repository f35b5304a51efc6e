about: A minimum by best bound and the most fractional variable.
kind: branch-and-bound
sense: min
nodes: 7
prunings: bound
order: best-bound
branching: most-fractional
