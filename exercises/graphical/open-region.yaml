about: The region is open, yet the minimum exists.
kind: graphical
sense: min
region: open
