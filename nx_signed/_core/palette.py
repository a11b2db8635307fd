"""Colours that readers with any common colour blindness can tell apart.

Blue and orange, from Okabe and Ito's palette, are kept for the two signs. No faction has either.
"""

FRIENDLY, HOSTILE, NEUTRAL = "#0072B2", "#D55E00", "#BBBBBB"
_DISTINCT = "#55AA44 #662266 #E8D830 #BB88EE #2F5D3A #88DD88 #222222 #777777"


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
