"""Each instrument class, worked directly by the cases in cases/."""

import pytest

from instruments.rule_book import read_cases

CASES = read_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.type_name}: {case.title}")
def test_case(case):
    case.check()
