about: Four rows that contradict each other only all together; leads up to Farkas.
kind: fourier-motzkin
constraints: 4
outcome: infeasible
