"""Seeded generators of input that is nearly right. EXAMPLES=5000 in the environment tries more."""

import os
import re
import time
from contextlib import contextmanager
from functools import cache

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from blockpost.rigs.choice import open_rig

_MOST_CPU_S = 5
_TOKEN = re.compile(r"\s+|[\w-]+|.", re.DOTALL)

AWKWARD = [
    *("", "0", "-1", "1", "2", "99", "1e9", "1e999", "nan", "inf", "0x10", "1,000", "0.0001"),
    *("9" * 12, "9" * 400, "²", "٣", "İ", "ß", "ſ", "é", "\0", "\x1b[2J", "\u2028", "\x85", "\x0c"),  # noqa: RUF001
    *('"', "'", '"""', "“", "[", "]", "[[", "{", "}", "=", ",", ".", "..", "/", "\\", "#", "%s"),
]


rig_named = cache(open_rig)


def seeded(examples):
    return settings(
        derandomize=True,
        database=None,
        deadline=None,
        max_examples=int(os.environ.get("EXAMPLES", examples)),
        suppress_health_check=list(HealthCheck),
    )


@contextmanager
def promptly():
    began = time.process_time()
    yield
    assert time.process_time() - began < _MOST_CPU_S


def words_of(texts):
    return sorted({word for text in texts for word in _TOKEN.findall(text) if word.strip()})


@st.composite
def mutated(draw, texts, words):
    """One of the texts, with a few words or lines changed, dropped, added or repeated."""
    lines = draw(st.sampled_from(texts)).split("\n")
    word = st.one_of(st.sampled_from(words), st.sampled_from(AWKWARD), st.text(max_size=3))
    for _ in range(draw(st.integers(1, 3))):
        number = draw(st.integers(0, len(lines) - 1))
        kind = draw(st.sampled_from(("replace", "replace", "insert", "drop", "borrow", "repeat")))
        if kind == "borrow":
            lines.insert(number, draw(st.sampled_from(draw(st.sampled_from(texts)).split("\n"))))
        elif kind == "repeat":
            lines.insert(draw(st.integers(0, len(lines))), lines[number])
        else:
            tokens = _TOKEN.findall(lines[number]) or [""]
            place = draw(st.integers(0, len(tokens) - 1))
            new = [] if kind == "drop" else [draw(word)]
            tokens[place : place + (kind != "insert")] = new
            lines[number] = "".join(tokens)
    return "\n".join(lines)


def values(leaves, keys):
    return st.recursive(
        leaves,
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
        max_leaves=4,
    )


def containers(data):
    """Every table and list in nested data."""
    if isinstance(data, dict | list):
        yield data
        for value in data.values() if isinstance(data, dict) else data:
            yield from containers(value)


def change_one(draw, data, keys, value):
    container = draw(st.sampled_from(list(containers(data))))
    places = list(container) if isinstance(container, dict) else list(range(len(container)))
    kind = draw(st.sampled_from(("replace", "add", "drop"))) if places else "add"
    if kind == "drop":
        del container[draw(st.sampled_from(places))]
    elif kind == "replace":
        container[draw(st.sampled_from(places))] = draw(value)
    elif isinstance(container, dict):
        container[draw(keys)] = draw(value)
    else:
        container.append(draw(value))
