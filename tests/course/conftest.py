import pytest

from tests.course.week import SHEET


@pytest.fixture
def sheet(course):
    (course / "sheets" / "week01.yaml").write_text(SHEET)
    return course / "sheets" / "week01.yaml"
