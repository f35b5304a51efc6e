about: The redundant row passes through a vertex.
kind: graphical
redundancy: touching
