about: The basic mixed-integer rounding inequality of one row.
kind: valid-inequality
ask: mir
relation: at-least
