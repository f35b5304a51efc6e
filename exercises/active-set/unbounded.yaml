about: No row limits the last step.
kind: active-set
outcome: unbounded
