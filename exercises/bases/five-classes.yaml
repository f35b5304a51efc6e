about: One basis of each of the five classes.
kind: bases
title: Basic solutions
ask: singular basis, infeasible basis, feasible basis, degenerate basis, optimal basis
