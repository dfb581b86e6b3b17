"""A question offers a real alternative."""

from tests.helpers import read, warnings


def test_a_doubtful_reading_offers_other_names_that_give_the_same_numbers():
    (question,) = read([["a", "b"], ["α1", "κ"], ["α2", "λ"], ["α3", "μ"]]).questions
    assert {answer.choices["species"] for answer in question.answers} == {"a", "b"}


def test_a_doubtful_reading_with_no_alternative_is_only_a_warning():
    survey = read([["Alpha"], ["Beta"], ["Gamma"], ["Delta"]])
    assert not survey.questions
    assert "doubtful_reading" in warnings(survey)
