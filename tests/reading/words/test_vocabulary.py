from collections import Counter

import pytest

from survey_app.reading.guess.profiling.labels import look_of
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import Role, role_of, tokens


def listed_words():
    words = []
    for name, value in vars(vocabulary).items():
        meanings = value.values() if isinstance(value, dict) and name.isupper() else [value]
        for meaning in meanings:
            if isinstance(meaning, vocabulary.Words) and not name.startswith("ANY_"):
                words += [*meaning.sure, *meaning.alone, *meaning.hints]
    return words


def test_only_a_word_with_two_meanings_is_listed_twice():
    twice = {word for word, times in Counter(listed_words()).items() if times > 1}
    assert twice == vocabulary.word_set("area bait class cover individual nombre rank seen spec substrate tree")


def test_each_word_is_written_as_headers_are_split():
    assert {word for word in listed_words() if tokens(word) != [word]} == {"♀", "♂"}


@pytest.mark.parametrize("word", ["Transect", "Transecto", "Transekt"])
def test_a_word_means_the_same_to_each_rule_in_each_language(word):
    assert role_of(f"{word} ID") is Role.SITE
    assert look_of(f"Bird {word}") is Role.OTHER
