about: A minimum over covering rows, in two rounds.
kind: gomory
sense: min
