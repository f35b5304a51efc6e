about: Two rounds with no picture to lean on.
kind: gomory
variables: 3
