about: A point, an edge, unbounded or empty, by chance for each student.
kind: graphical
outcome: any
