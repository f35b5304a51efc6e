about: A minimum over >= rows, with fractions in the dual solution.
kind: slackness
sense: min
max_denominator: 3
