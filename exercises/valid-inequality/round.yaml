about: A Chvátal-Gomory cut from given multipliers, for rows that round up.
kind: valid-inequality
ask: round
variables: 3
relation: at-least
