import numpy as np
import pytest

from shiplib.course import check


@pytest.mark.parametrize(
    ("chapter", "exercise", "answer", "words"),
    [
        ("resistance", 1, 4.0, "knots"),
        ("resistance", 1, 20 * 0.5144 / 25, "root of the length"),
        ("resistance", 1, 3.0, "too high"),
        ("resistance", 3, 468, "form factor"),
        ("resistance", 3, 541e3, "N for kN"),
        ("why-bulbs", 1, 164, "knots"),
        ("why-bulbs", 2, 49, "per cent"),
        ("power", 1, None, "in kW"),
    ],
)
def test_a_slip_gets_its_hint(chapter, exercise, answer, words):
    verdict = check(chapter, exercise, answer)
    assert not verdict and words in repr(verdict)


@pytest.mark.parametrize("answer", [0.25, 0.49 / 0.5144, 490, 0.00049])
def test_a_hint_names_no_unit_that_its_exercise_lacks(answer):
    assert check("why-bulbs", 2, answer).message.endswith(("too high.", "too low."))


def mean_in_a_sea(response, height, period, twice=2):
    omega = np.linspace(0.1, 8, 4000)
    spectrum = 173 * height**2 / period**4 / omega**5 * np.exp(-691 / (period * omega) ** 4)
    return twice * np.trapezoid(response(omega) * spectrum, omega)


def unwritten(*_):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (mean_in_a_sea, "Correct"),
        (lambda *sea: mean_in_a_sea(*sea, twice=1), "You left out the 2"),
        (lambda _, *sea: mean_in_a_sea(np.ones_like, *sea), "1 of 2 trials passed"),
        (lambda *_: None, "missing return"),
        (lambda *_: [1, 2], "shape"),
        (lambda *_: 1 / 0, "ZeroDivisionError"),
        (unwritten, "Write the missing lines"),
        (2.0, "your function itself"),
    ],
)
def test_a_student_s_method_is_told_what_is_wrong(function, words):
    verdict = check("bows-at-sea", 4, function)
    assert words in verdict.message and bool(verdict) == (words == "Correct")


def test_a_rounded_answer_is_right():
    assert check("resistance", 1, 2.06)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("resist", 1, 2.0), "'resistance'"),
        (("resistance", 9, 2.0), "one of 1, 2"),
        (("resistance", 1, "2 m/s"), "number in m/s"),
        (("resistance", 1, [1, 2]), "asks for one"),
    ],
)
def test_a_question_that_cannot_be_answered(arguments, message):
    with pytest.raises(ValueError, match=message):
        check(*arguments)
