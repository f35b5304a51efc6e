about: The optimal value as a function of one right-hand side.
kind: sensitivity
variables: 2
constraints: 2
ask: y, range b1, value b1
