about: One variable is continuous, so bounds must not be rounded.
kind: branch-and-bound
type: mixed
