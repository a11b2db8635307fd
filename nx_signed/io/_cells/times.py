"""A column of dates and times.

python-dateutil reads each cell. What only the whole column can show is decided here: the order of
day and month, the century, and whether the cells are dates.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from math import isfinite
from typing import Any

import numpy as np
from dateutil import parser

from nx_signed._core.messages import argument, note
from nx_signed._core.network import as_number
from nx_signed.io._base.problems import BadFile, shown

UNIX_TIMES = (10**8, 4 * 10**9), (10**11, 4 * 10**12)  # in seconds, and in milliseconds
_EXCEL_DAYS = 10_000, 80_000  # from 1927 to 2119, where no year could be meant
_YEARS_AHEAD = 10  # how far in the future dates with two-digit years may begin
_COMPACT_DATE = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
# dateutil would also find a date in "2020 7" or "May 3". A date has a year and a month, at least.
_ALL_NUMBERS = re.compile(r"(\d{4}|\d\d?)([-/.])\d\d?\2(\d{4}|\d\d?)(?![-/.\d])|\d{4}-[01]\d$")
_MONTH_AND_YEAR = re.compile(r"([^\W\d]{3,})[-' ]+(\d\d)")  # as Excel shows a month: Jan-22
_NAMES = parser.parserinfo()
_NO_YEAR = datetime(4, 1, 1)


def month_number(word: str) -> int | None:
    return _NAMES.month(word.rstrip("."))


def _moment(text: str, day_first: bool) -> datetime | None:
    """The time as it was written, whatever its zone. None if it is no date in that order."""
    numbers = _ALL_NUMBERS.match(text)
    year_first = bool(numbers) and text[:4].isdigit()
    if not (numbers or any(map(month_number, re.findall(r"[^\W\d]+", text)))):
        return None
    with suppress(ValueError):  # which is fifty times as quick
        return datetime.fromisoformat(text).replace(tzinfo=None)
    try:
        plain, order = text.partition(" (")[0], day_first and not year_first
        found = parser.parse(plain, default=_NO_YEAR, ignoretz=True, dayfirst=order)
    except (ValueError, OverflowError):
        return None
    if numbers and numbers[1]:  # dateutil would swap the day and the month to make a date
        first = found.year if year_first else found.day if day_first else found.month
        return found if int(numbers[1]) == first else None
    return found if found.year >= 1000 and not _MONTH_AND_YEAR.fullmatch(text) else None


def is_date(text: str) -> bool:
    """Whether it is written as a date, even if the calendar lacks that day."""
    return len(text) >= len("1/1/01") and bool(_ALL_NUMBERS.match(text) or _moment(text, False))


def moments(texts: Sequence[str], day_first: bool) -> list[datetime] | None:
    """The time of each text; None unless all can be read in that order of day and month."""
    found = []
    for text in texts:
        if not (own := _moment(text, day_first)):
            return None
        found.append(own)
    short = [row for row, own in enumerate(found) if str(own.year) not in texts[row]]
    for row, year in zip(short, whole_years([found[row].year % 100 for row in short])):
        with suppress(ValueError):  # there was no 29 February 1900
            found[row] = found[row].replace(year=year)
    return found


def whole_years(years: Sequence[int]) -> list[int]:
    """Years of two digits as the shortest run that holds them all, in the latest century."""
    if not (distinct := sorted(set(years))):
        return []
    first = distinct[int(np.argmax(np.diff(distinct, prepend=distinct[-1] - 100)))]
    latest = date.today().year + _YEARS_AHEAD
    return [latest - (latest - first) % 100 + (year - first) % 100 for year in years]


def as_times(cells: Sequence[Any], day_first: bool | None = None, title: object = "") -> list[Any]:
    """Different cells as times of one kind: dates, datetimes, ints, floats or labels."""
    numbers = [np.nan if isinstance(c, date | np.datetime64) else as_number(c) for c in cells]
    if all(map(isfinite, numbers)):
        found = _from_numbers(numbers, "date" in str(title).lower())
    else:
        found = _from_texts([_as_text(cell) for cell in cells], day_first)
    days = all(isinstance(own, datetime) and own.time() == own.min.time() for own in found)
    return [own.date() for own in found] if days else found


def _as_text(cell: Any) -> str:
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[us]").item()
    return str(cell).strip()


def _from_numbers(numbers: list[float], are_dates: bool) -> list[Any]:
    counts = [
        (UNIX_TIMES[0], datetime(1970, 1, 1), 1.0),
        (UNIX_TIMES[1], datetime(1970, 1, 1), 1e-3),
    ]
    if are_dates:
        counts.append((_EXCEL_DAYS, datetime(1899, 12, 30), 24 * 3600))
    for (low, high), start, seconds in counts:
        if low <= min(numbers, default=0) and max(numbers) <= high:
            return [start + timedelta(seconds=round(own * seconds, 3)) for own in numbers]
    if any(own % 1 for own in numbers):
        return numbers
    whole = [str(int(own)) for own in numbers]
    if all(map(_COMPACT_DATE.fullmatch, whole)):
        return _from_dates([f"{own[:4]}-{own[4:6]}-{own[6:]}" for own in whole], None)
    return list(map(int, whole))


def _from_texts(texts: list[str], day_first: bool | None) -> list[Any]:
    if all(map(_is_school_year, texts)):
        return texts
    months = [own for text in texts if (own := _MONTH_AND_YEAR.fullmatch(text))]
    if len(months) == len(texts) and all(month_number(own[1]) for own in months):
        years = whole_years([int(own[2]) for own in months])
        note(f"{texts[0]!r} was taken as a month of {years[0]}; if it is a day, add the year")
        return _from_dates([f"{own[1]} {year}" for own, year in zip(months, years)], None)
    others = [text for text in texts if not is_date(text)]
    if others and len(others) < len(texts):
        raise BadFile(f"{shown(others[0])} is among the dates, but is not one")
    return texts if others else _from_dates(texts, day_first)


def _is_school_year(text: str) -> bool:
    years = re.fullmatch(r"(\d{4})[-/–](\d\d)", text)
    return bool(years and (int(years[1]) + 1) % 100 == int(years[2]))


def _from_dates(texts: list[str], day_first: bool | None) -> list[datetime]:
    can_differ = any(_ALL_NUMBERS.match(text) and not text[:4].isdigit() for text in texts)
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
                fixes=[{"day_first": True}, {"day_first": False}],
            )
    if str(ways[0][0].year) not in texts[0]:
        note(f"{texts[0]!r} was taken to be in {ways[0][0].year}; if not, write the whole year")
    return ways[0]
