"""Colours that readers with any common colour blindness can tell apart.

They are from the palettes of Okabe and Ito, and of Paul Tol.
"""

FRIENDLY, HOSTILE, NEUTRAL = "#0072B2", "#D55E00", "#BBBBBB"
_DISTINCT = "#E69F00 #56B4E9 #117733 #F0E442 #332288 #AA4499 #44AA99 #661100"


def _blended(colour: str, level: int, share: float) -> str:
    mixed = (round(value + share * (level - value)) for value in bytes.fromhex(colour[1:]))
    return "#" + bytes(mixed).hex()


# No palette has more than about eight safe colours, so tints and shades of them follow.
FACTIONS = [
    _blended(colour, level, share)
    for level, share in ((0, 0), (255, 0.55), (0, 0.4))
    for colour in _DISTINCT.split()
]


def sign_colour(sign: float) -> str:
    return FRIENDLY if sign > 0 else HOSTILE


def faction_colour(rank: int) -> str:
    """The colour of the faction that is `rank`-th in size. The smallest are grey."""
    return FACTIONS[rank] if rank < len(FACTIONS) else NEUTRAL


def channels(colour: str) -> dict[str, float]:
    """A colour as GEXF and NetworkX spell it."""
    return dict(zip("rgb", bytes.fromhex(colour[1:7])))
