about: Two tableaux to read, of which one is optimal.
kind: bases
title: Reading a tableau
ask: non-optimal tableau, optimal tableau
