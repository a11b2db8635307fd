"""The words in which different fields say that a tie is friendly or hostile."""

import re
from functools import lru_cache

_SOCIAL = (
    "+ ++ pos positive positively plus friend friends friendly friendship ally allies allied "
    "alliance like likes liking liked trust trusts love loves support supports for agree agrees "
    "agreement approve approves cooperate cooperates cooperation cooperative amity correlated",
    "- -- neg negative negatively minus foe foes hostile hostility enemy enemies enmity dislike "
    "dislikes disliking disliked distrust distrusts hate hates hatred oppose opposes opposed "
    "opposition against disagree disagrees disagreement disapprove disapproves rival rivals "
    "rivalry conflict conflicts antagonism antagonistic anticorrelated",
)
# These say what one node does to another, so they also show that the ties are arcs.
_CAUSAL = (
    "-> --> activate activates activation activating activator stimulate stimulates stimulation "
    "stimulatory induce induces induction promote promotes enhance enhances up upregulate "
    "upregulates upregulation increase increases raise raises excite excites excitation "
    "excitatory reinforces",
    "-| --| inhibit inhibits inhibition inhibiting inhibitor inhibitory repress represses "
    "repression repressor suppress suppresses suppression inactivate inactivates inactivation "
    "down downregulate downregulates downregulation decrease decreases reduce reduces lowers",
)
_WORDS = {
    word: side
    for lists in (_SOCIAL, _CAUSAL)
    for side, words in zip((1.0, -1.0), lists)
    for word in words.split()
}
_CAUSAL_WORDS = {*" ".join(_CAUSAL).split(), "regulates", "regulation"}
# Words that may stand beside a sign word without changing it, as in "down-regulates activity".
_BESIDE = re.compile(
    r"regulat(es?|ed|ion)|activity|quantity|expression|by|(de)?stabili[sz]ation|of|with|is|an?"
    r"|very|strong(ly)?|weak(ly)?|direct(ly)?|correlation|relation(ship)?|tie|edge|link|effect"
    r"|interaction|influence|feedback|transcription(al)?|consensus"
)
_DENIAL = re.compile(r"\b(non|not|no|never|without)\b|\b(non|un)(host|neg|antag|conflict)")
# Matrices are often named by running words together, as in GAMANEG.
_HOSTILE_STEM = re.compile(
    r"neg\b|\bneg(?![oelr])|negativ|dis(lik|trust|agree|esteem)|enem[yi]|enmit|hostil|antag"
    r"|\bconflict|\brival|\bhated\b"
)


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


@lru_cache(4096)
def word_sign(text: str) -> float | None:
    """+1 or -1 for a word or a short phrase that means a sign, and None for any other text."""
    text = text.strip()
    if text.lower() in _WORDS or len(text) > 80 or any(map(str.isdigit, text)):
        return _WORDS.get(text.lower())
    sides = {_WORDS.get(token) for token in _tokens(text) if not _BESIDE.fullmatch(token)}
    return sides.pop() if len(sides) == 1 else None


def is_causal(text: str) -> bool:
    """Whether this is a sign word, such as "inhibits", that runs from one node to another."""
    words = {text.strip(), *_tokens(text)}
    return word_sign(text) is not None and not words.isdisjoint(_CAUSAL_WORDS)


def is_denial(name: str) -> bool:
    """Whether a relation's name says what it is not, as "non-hostile" does."""
    return bool(_DENIAL.search(" ".join(_tokens(name))))


def sounds_hostile(name: str) -> bool:
    """Whether a relation of this name holds hostile ties, though its numbers are positive."""
    tokens = _tokens(name)
    said = word_sign(name) == -1 or any(_WORDS.get(t) == -1 and t != "down" for t in tokens)
    return (said or bool(_HOSTILE_STEM.search(" ".join(tokens)))) and not is_denial(name)
