about: Three workers and three jobs, so every plan is degenerate.
kind: transportation
title: The assignment problem
assignment: yes
