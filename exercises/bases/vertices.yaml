about: A vertex, a point inside an edge, and a basic solution outside the region.
kind: bases
title: Vertex or not?
ask: vertex, boundary point, infeasible point
