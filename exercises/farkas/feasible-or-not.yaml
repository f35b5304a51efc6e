about: About half the class gets a feasible system.
kind: farkas
title: Feasible or not?
ask: decide
