about: A minimum with every kind of row and of sign, and a constant.
kind: dual
sense: min
constant: yes
