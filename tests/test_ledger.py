import pytest

from shiplib.ledger import Ledger


@pytest.mark.parametrize(
    ("printed", "computed", "tolerance", "verdict"),
    [
        ("0.69", 0.694, {}, "reproduced"),
        ("0.69", 0.696, {}, "differs"),
        ("0.690", 0.694, {}, "differs"),
        ("1.387e-3", 0.0013872, {}, "reproduced"),
        ("79,777", 79_900, {"relative": 0.003}, "reproduced"),
        ("−2.0", -2.3, {"tolerance": 0.2}, "differs"),
    ],
)
def test_the_verdict_follows_from_the_stated_tolerance(printed, computed, tolerance, verdict):
    book = Ledger("ulcs")
    book.compare("Table 1", "x", printed, computed, "m", "A reason", **tolerance)
    assert book.rows[0].verdict == verdict
    assert "Tolerance" in book.rows[0].reason


def test_a_gap_needs_a_reason_and_a_finite_value():
    with pytest.raises(ValueError, match="needs a reason"):
        Ledger("ulcs").compare("Table 1", "x", "1.0", 2.0)
    with pytest.raises(ValueError, match="finite"):
        Ledger("ulcs").compare("Table 1", "x", "1.0", float("nan"), reason="Why")


def test_text_stays_text():
    book = Ledger("ulcs")
    book.missing("Fig. 1", "<script>", "", "No data")
    assert "<script>" not in book._repr_mimebundle_()["text/html"]
    assert book.to_frame().verdict.tolist() == ["not reproducible"]


def test_a_list_is_one_claim_that_fails_with_any_of_its_numbers():
    book = Ledger("ulcs")
    book.compare(
        "Table 1", "x", ["1.0", "200"], [1.04, 201], reason="Why", relative=0.01, tolerance=0.05
    )
    book.compare("Table 1", "y", ["1.0", "200"], [1.04, 201], reason="Why")
    assert [(row.computed, row.verdict) for row in book.rows] == [
        ("1.04; 201.0", "reproduced"),
        ("1.04; 201.0", "differs"),
    ]


@pytest.mark.parametrize(("holds", "words"), [(True, "held"), (False, "failed"), (None, "tied")])
def test_an_input_of_our_own_neither_accuses_nor_confirms(holds, words):
    book = Ledger("ulcs")
    with book.assuming("our hull"):
        book.claim("Fig. 1", "Best bulb", "A3", "B2", holds)
    book.claim("Table 1", "Best bulb", "A3", "A2", holds, "By its own table")
    ours, theirs = book.rows
    assert (ours.verdict, ours.computed) == ("not reproducible", "B2")
    assert (ours.stand_in, ours.reason, theirs.stand_in) == (words, "Tried with our hull.", "")
    assert theirs.verdict == {True: "reproduced", False: "differs", None: "not reproducible"}[holds]
