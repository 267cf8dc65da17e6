"""How a notebook becomes slides."""

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from shiplib.publish.slides.outline import outline
from shiplib.publish.slides.pieces import sentences
from shiplib.publish.sources import BuildError

QUESTION = "**Predict.** Up?\n\n- Yes\n- No"
ANSWER = "<details><summary>Answer</summary>\n\n**No.** It sinks.\n\n</details>"


def slides_of(*sources, **metadata):
    cells = [new_markdown_cell(source, metadata=metadata) for source in sources]
    return outline(new_notebook(cells=cells), "one")


def test_a_sentence_does_not_end_in_maths_or_after_an_abbreviation():
    text = "See Fig. 3 for No. 5. **It is. So** is $a. B$. 25 kn is fast."
    assert sentences(text) == [
        "See Fig. 3 for No. 5.",
        "**It is. So** is $a. B$.",
        "25 kn is fast.",
    ]


def test_an_equation_brings_its_sentence_and_the_rest_becomes_notes():
    [slide] = slides_of("## Waves\n\nAside. So\n\n$$\na = b\n$$\n\nwhere $b$ is 2. More.")
    assert slide.title == "Waves" and "Aside" in slide.notes[0]
    assert [piece.content for piece in slide.pieces] == ["So", "$$\na = b\n$$", "where $b$ is 2."]


def test_chosen_sentences_are_the_cell_s_own_and_a_lost_one_stops_the_build():
    [slide] = slides_of("One is 1. Two is 2. Three. Four.", slides=[["Title", "Two+"]])
    assert [piece.content for piece in slide.pieces] == ["Two is 2.", "Three."]
    with pytest.raises(BuildError, match="shows 'Five'"):
        slides_of("One.", slides=[["Title", "Five"]])


def test_a_paragraph_is_spoken_over_the_slide_that_it_discusses():
    equation = "So\n\n$$\n{}\n$$".format
    first, second = slides_of(equation("a"), f"About a.\n\n{equation('b')}\n\nAbout b.")
    assert "About a." in first.notes and "About b." not in first.notes
    assert "About b." in second.notes and "About a." not in second.notes


def test_a_footer_ends_with_its_section_and_a_fold_has_no_slides():
    texts = [f"{heading}\n\n$$\na\n$$" for heading in ("## Ours", "## Tank", "#### Aside")]
    cells = list(map(new_markdown_cell, texts))
    cells[0].metadata.slide_footer = "Invented"
    assert [slide.footer for slide in outline(new_notebook(cells=cells), "one")] == ["Invented", ""]


def test_a_prediction_is_asked_before_it_is_answered():
    question, answer = slides_of(QUESTION, ANSWER)
    assert "sinks" not in str(question.pieces) and "answer is B" in question.notes[0]
    assert answer.title == "B. No"
    for cells in ([QUESTION], [QUESTION, ANSWER.replace("No.", "Maybe.")]):
        with pytest.raises(BuildError, match="needs a list of choices"):
            slides_of(*cells)
