about: One change inside its range, and two that need a primal and a dual pivot.
kind: sensitivity
ask: what if tight row with 0 pivots, what if basic cost, new row
