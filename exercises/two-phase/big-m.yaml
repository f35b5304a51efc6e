about: One phase, with M as a symbol.
kind: two-phase
title: The big-M method
method: big-m
