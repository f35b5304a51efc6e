about: A row must be scaled before its slack is integer.
kind: gomory
cuts: 1
fractional_data: yes
