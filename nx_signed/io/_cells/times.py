"""Dates and times as people and programs write them."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, timezone
from math import isfinite
from typing import Any

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.network import as_number
from nx_signed.io._base.problems import BadFile, shown

UNIX_TIMES = (10**8, 4 * 10**9), (10**11, 4 * 10**12)  # in seconds, and in milliseconds
_COMPACT_DATE = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")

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
        rf"{_MONTH},? (?P<year>\d{{4}})",
        r"(?P<first>\d\d?)([-/.])(?P<second>\d\d?)\2(?P<year>[12]\d{3}|\d\d)",
        rf"([a-z]+,? )?{_MONTH} (?P<day>\d\d?)(st|nd|rd|th)?,? (?P<year>\d{{4}})",
        rf"([a-z]+,? )?(?P<day>\d\d?)(st|nd|rd|th)?[- ]{_MONTH}[- ](?P<year>\d{{4}}|\d\d)",
    )
]


def _parts(text: str) -> tuple[dict[str, str], re.Match[str] | None] | None:
    clock = _CLOCK.search(text) if ":" in text else None
    if clock:
        text = f"{text[: clock.start()]} {text[clock.end() :].strip()}".strip()
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
    return found and (found.groupdict(), clock)


def is_date(text: str) -> bool:
    return len(text) >= len("1/1/01") and _parts(text) is not None


def moments(texts: Sequence[str], day_first: bool) -> list[datetime] | None:
    """The time of each text, in UTC if it has a zone; None unless all can be read that way."""
    try:
        return [_moment(text, day_first) for text in texts]
    except (ValueError, OverflowError):
        return None


def as_times(cells: Sequence[Any], day_first: bool | None = None) -> list[Any]:
    """Different cells as times of one kind: dates, datetimes in UTC, ints, floats or labels."""
    numbers = [np.nan if isinstance(c, date | np.datetime64) else as_number(c) for c in cells]
    if all(map(isfinite, numbers)):
        found = _from_numbers(numbers)
    else:
        texts = [_as_text(cell) for cell in cells]
        others = [text for text in texts if not is_date(text)]
        if len(others) == len(texts):
            return texts
        for text in others:
            raise BadFile(f"{shown(text)} is among the dates, but is not one")
        found = _from_dates(texts, day_first)
    days = all(isinstance(own, datetime) and own.time() == own.min.time() for own in found)
    return [own.date() for own in found] if days else found


def _as_text(cell: Any) -> str:
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[us]").item()
    if isinstance(cell, datetime) and cell.tzinfo:
        cell = cell.astimezone(timezone.utc).replace(tzinfo=None)
    return str(cell).strip()


def _from_numbers(numbers: list[float]) -> list[Any]:
    for (low, high), unit in zip(UNIX_TIMES, (1, 1000)):
        if low <= min(numbers, default=0) and max(numbers) <= high:
            return [datetime(1970, 1, 1) + timedelta(seconds=own / unit) for own in numbers]
    if any(own % 1 for own in numbers):
        return numbers
    whole = [str(int(own)) for own in numbers]
    if all(map(_COMPACT_DATE.fullmatch, whole)):
        return _from_dates([f"{own[:4]}-{own[4:6]}-{own[6:]}" for own in whole], None)
    return list(map(int, whole))


def _from_dates(texts: list[str], day_first: bool | None) -> list[datetime]:
    can_differ = any("first" in (_parts(text) or [{}])[0] for text in texts)
    orders = (True, False) if day_first is None and can_differ else (bool(day_first),)
    ways = [way for order in orders if (way := moments(texts, order)) is not None]
    if not ways:
        bad = [next(text for text in texts if not moments([text], order)) for order in orders]
        raise BadFile(f"{' or '.join(map(shown, dict.fromkeys(bad)))} is no date in the calendar")
    for text, one, other in zip(texts, ways[0], ways[-1]):
        if one != other:
            raise BadFile(
                f"{shown(text)} may be {one.day} {one:%B} or {other.day} {other:%B}, and no other "
                f"date tells. Say which with {argument('day_first')} when the file is read, or "
                "write the dates as year-month-day",
                mends=[{"day_first": True}, {"day_first": False}],
            )
    return ways[0]


def _moment(text: str, day_first: bool) -> datetime:
    if not (parts := _parts(text)):
        raise ValueError(text)
    named, clock = parts
    day, month = named.get("day", "1"), named.get("month", "")
    if "first" in named:
        day, month = (named["first"], named["second"])[:: 1 if day_first else -1]
    year = (
        datetime.strptime(named["year"], "%y").year
        if len(named["year"]) == 2
        else int(named["year"])
    )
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
