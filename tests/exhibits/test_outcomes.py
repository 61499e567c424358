"""The sentences that tell how a paper's main conclusions fared."""

import pytest

from reroot.exhibits.account import outcome
from reroot.exhibits.verdicts import STANDINGS, Verdict


def verdict(standing, topic="it gains", name="claim"):
    word, _, because = standing.partition(":")
    return Verdict(name, "", word, "", topic=topic, because=because)


@pytest.mark.parametrize(
    ("standings", "told"),
    [
        (["holds", "holds"], "We confirm that it gains."),
        (["holds", "depends:too_close"], "It is too close to call whether it gains."),
        (["not_run", "holds"], "For lack of data, we could not check whether it gains."),
        (["fails:contradicted", "holds"], "Our results contradict the finding that it gains."),
    ],
)
def test_a_topic_fares_as_its_worst_claim(standings, told):
    assert outcome(map(verdict, standings), {}) == told


def test_no_standing_goes_untold():
    reasoned = [each for each in STANDINGS if each not in ("depends", "fails")]
    told = {outcome([verdict(standing)], {}) for standing in reasoned}
    assert len(told) == len(reasoned)
    assert all("it gains" in sentence for sentence in told)


def test_fuller_words_serve_only_the_standing_that_they_were_written_for():
    wording = {("size", "depends:wording"): "Size is right only on average."}
    gain, aside = verdict("holds"), verdict("fails:contradicted", topic="")

    def told(standing):
        return outcome([verdict(standing, "size is right", "size"), gain, aside], wording)

    assert told("depends:wording") == "We confirm that it gains. Size is right only on average."
    assert told("holds") == "We confirm that size is right, and that it gains."
