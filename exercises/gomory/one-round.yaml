about: One cut and its pivot reach the integer optimum.
kind: gomory
cuts: 1
