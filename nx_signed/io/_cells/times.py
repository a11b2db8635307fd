"""Dates and times as people and programs write them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = re.compile(
    r"[T ,]+(?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d(\.\d+)?))?\s*(?P<half>[ap])?"
    r"(\.? ?m\.?)?\s*(Z|UTC|GMT|[A-Z]{1,2}[SDE]T)?\s*(?P<zone>[+-]\d\d?(:?\d\d)?)?( \(.*\))?",
    re.IGNORECASE,
)
_DATES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?P<year>[12]\d{3})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
        r"(?P<year>(19|20)\d\d)-(?P<month>0[1-9]|1[0-2])",
        r"(?P<first>\d\d?)([-/.])(?P<second>\d\d?)\2(?P<year>[12]\d{3}|\d\d)",
        rf"([a-z]+,? )?{_MONTH} (?P<day>\d\d?)(st|nd|rd|th)?,? (?P<year>\d{{4}})",
        rf"([a-z]+,? )?(?P<day>\d\d?)(st|nd|rd|th)?[- ]{_MONTH}[- ](?P<year>\d{{4}}|\d\d)",
    )
]


def _parts(text: str) -> tuple[dict[str, str], re.Match[str] | None] | None:
    clock = _CLOCK.search(text) if ":" in text else None
    if clock:
        text = f"{text[: clock.start()]} {text[clock.end() :].strip()}".strip()
    date = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    return date and (date.groupdict(), clock)


def is_date(text: str) -> bool:
    return len(text) >= len("1/1/01") and _parts(text) is not None


def moments(texts: Sequence[str], day_first: bool) -> list[datetime] | None:
    """The time of each text, in UTC if it has a zone; None unless all can be read that way."""
    try:
        return [_moment(text, day_first) for text in texts]
    except (ValueError, OverflowError):
        return None


def _moment(text: str, day_first: bool) -> datetime:
    if not (parts := _parts(text)):
        raise ValueError(text)
    date, clock = parts
    day, month = date.get("day", "1"), date.get("month", "")
    if "first" in date:
        day, month = (date["first"], date["second"])[:: 1 if day_first else -1]
    year = datetime.strptime(date["year"], "%y" if len(date["year"]) == 2 else "%Y").year
    number = int(month) if month.isdigit() else _MONTHS.index(month.lower()) + 1
    found = datetime(year, number, int(day))
    if clock:
        hour = int(clock["hour"])
        if clock["half"]:
            hour = hour % 12 + 12 * (clock["half"].lower() == "p")
        zone = (clock["zone"] or "+0").replace(":", "")
        ahead = int(zone) * 60 if len(zone) <= 3 else int(zone[:-2]) * 60 + int(zone[0] + zone[-2:])
        minutes, seconds = int(clock["minute"]) - ahead, float(clock["second"] or 0)
        found += timedelta(hours=hour, minutes=minutes, seconds=seconds)
    return found
