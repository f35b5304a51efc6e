import pickle
from random import Random

from coursekit.lp.condensed import condensed
from coursekit.lp.program import program_from
from coursekit.lp.standard import standard_form
from coursekit.lp.tableau import Pivot


def test_it_agrees_with_the_plain_tableau_along_any_pivots():
    rng = Random(0)
    for _ in range(100):
        m, n = rng.randint(1, 4), rng.randint(1, 4)
        costs, *matrix = [[rng.randint(-3, 9) for _ in range(n)] for _ in range(m + 1)]
        program = program_from(costs, matrix, [rng.randint(0, 9) for _ in range(m)])
        plain = standard_form(program).tableau()
        short = condensed(plain)
        for _ in range(5):
            columns = range(m + n)
            pivot = rng.choice([Pivot(i, j) for i in range(m) for j in columns if plain.rows[i][j]])
            plain, short = plain.pivot(pivot), short.pivot(pivot)
            assert [short.leaving(j) for j in columns] == [plain.leaving(j) for j in columns]
            assert (short.improving(), short.solution(n)) == (plain.improving(), plain.solution(n))
            assert short == plain == pickle.loads(pickle.dumps(short))
            assert hash(short) == hash(plain)
