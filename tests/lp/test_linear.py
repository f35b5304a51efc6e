"""Exact elimination, against Leibniz' formula and minors."""

from itertools import combinations, permutations
from math import prod
from random import Random

from coursekit.lp.linear import determinant, null_vector, rank, solve_system


def leibniz(a):
    return sum(
        (-1) ** sum(i > j for i, j in combinations(p, 2)) * prod(a[i][j] for i, j in enumerate(p))
        for p in permutations(range(len(a)))
    )


def largest_minor(a, n):
    return max(
        k
        for k in range(len(a) + 1)
        for rows in combinations(a, k)
        for columns in combinations(range(n), k)
        if leibniz([[row[j] for j in columns] for row in rows])
    )


def test_random_systems():
    rng = Random(1)
    for _ in range(300):
        m, n = rng.randint(0, 4), rng.randint(0, 4)
        a = [rng.choices((-1, 0, 0, 1, 2), k=n) for _ in range(m)]
        b = rng.choices((0, 1, 3), k=m)
        assert rank(a) == largest_minor(a, n)
        assert m != n or determinant(a) == leibniz(a)
        if rank(a) < n:
            d = null_vector(a, n)
            assert any(d) and all(v.denominator == 1 for v in d)
            assert not any(sum(c * v for c, v in zip(r, d, strict=True)) for r in a)
        solved = solve_system(a, b, n)
        both = [[*row, value] for row, value in zip(a, b, strict=True)]
        assert (solved is None) == (largest_minor(both, n + 1) > rank(a))
        if solved:
            assert [sum(c * v for c, v in zip(r, solved.values, strict=True)) for r in a] == b
            assert solved.is_unique == (rank(a) == n)
