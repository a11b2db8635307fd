"""Cuts dates, numbers or labels into periods, and names those."""

import calendar
import math
import re
from collections.abc import Callable, Hashable, Sequence
from datetime import date, timedelta
from numbers import Real
from typing import Any, NamedTuple

from nx_signed._core.arguments import InputError, number
from nx_signed._core.messages import argument, in_words, note
from nx_signed.io._cells.times import month_number, whole_years

_UNITS = "year", "quarter", "month", "week", "day", "hour"
_SEVERAL = re.compile(rf"(\d+ +)?({'|'.join(_UNITS)})s?")
_ENOUGH_PERIODS = 8  # the longest unit that gives this many is taken
_PART_OF_YEAR = re.compile(r"([QHST][1-4])[-'/ ]+(\d\d)", re.IGNORECASE)  # as in Q1-22
_YEARS = range(1000, 3000)


class Calendar(NamedTuple):
    """Periods have whole numbers as their places. Not every place need have a tie."""

    place: Callable[[Any], int]  # of a time
    name: Callable[[int], Hashable]  # of a place


def calendar_of(times: Sequence[Any], every: Any, listed: Sequence[Any] = ()) -> Calendar:
    """`times` are all of one kind. `listed` are the labels in the order of their file."""
    if isinstance(times[0], date):
        return _of_dates(times, every)
    if isinstance(times[0], str):
        if every is not None:
            raise InputError(f"{argument('every')} needs dates or numbers, not {times[0]!r}")
        return of_labels(in_order(times, listed))
    if every == "year" and all(int(time) in _YEARS for time in times):
        every = 1
    if isinstance(every, str):
        raise InputError(
            f"{argument('every', every)} needs dates, and the times are numbers such as "
            f"{times[0]!r}: pass a number, or leave it out"
        )
    if every is None and any(time % 1 for time in times):
        every = 10 ** math.floor(math.log10((max(times) - min(times)) / _ENOUGH_PERIODS or 1))
        every = max(every, 1) if max(times) - min(times) >= 1 else every
        note(
            f"the times were cut into periods of {every:g}; {argument('every')} sets another length"
        )
    length = number("every", 1 if every is None else every, 0, math.inf, ends="()")
    start = math.floor(min(times))

    def name(place: int) -> Hashable:
        first = round(start + place * length, 9)
        return first if length % 1 else int(first)

    return Calendar(lambda time: math.floor((time - start) / length + 1e-9), name)


def of_labels(ordered: Sequence[Any]) -> Calendar:
    return Calendar(
        {label: at for at, label in enumerate(ordered)}.__getitem__, ordered.__getitem__
    )


def in_order(labels: Sequence[str], listed: Sequence[Any]) -> list[str]:
    """By the calendar, or by their numbers if they differ only in those, or else as they came."""
    if all(months := [month_number(label) or 0 for label in labels]):
        # Months that follow each other across the new year begin with the first after the gap.
        starts = [month for month in months if (month - 2) % 12 + 1 not in months]
        first = starts[0] if len(starts) == 1 else 1
        return sorted(labels, key=lambda label: (months[labels.index(label)] - first) % 12)
    if all(parts := [_PART_OF_YEAR.fullmatch(label) for label in labels]):
        years = whole_years([int(own[2]) for own in parts if own])
        return [label for _, label in sorted(zip(years, labels))]
    if len({re.sub(r"\d+", "0", label) for label in labels}) == 1:
        return sorted(labels, key=_years_first)
    found = [label for label in dict.fromkeys([*listed, *labels]) if label in set(labels)]
    note(f"the periods were taken in the order in which they first occur: {in_words(found, 12)}")
    return found


def _years_first(label: str) -> list[int]:
    numbers = list(map(int, re.findall(r"\d+", label)))
    return [own for own in numbers if own in _YEARS] + numbers


def _of_dates(times: Sequence[date], every: Any) -> Calendar:
    if every is None:
        counts = [min(len({_place(t, unit) for t in times}), _ENOUGH_PERIODS) for unit in _UNITS]
        every = _UNITS[counts.index(max(counts[:-1]) if counts[-2] > 1 else counts[-1])]
        note(f"each period is one {every}; {argument('every')} sets another length")
    if not (asked := isinstance(every, str) and _SEVERAL.fullmatch(every.strip().lower())):
        example = f"{every:g} years" if isinstance(every, Real) else "2 years"
        raise InputError(
            f"for dates, {argument('every')} takes {in_words(list(map(repr, _UNITS)))}, or several "
            f"of one, as in {argument('every', example)}; not {every!r}"
        )
    several, unit = max(int(asked[1] or 1), 1), asked[2]
    start = _place(min(times), unit)
    return Calendar(
        lambda time: (_place(time, unit) - start) // several,
        lambda place: _name(start + place * several, unit),
    )


def _place(day: date, unit: str) -> int:
    if unit == "hour":
        return 24 * day.toordinal() + getattr(day, "hour", 0)
    if unit in ("week", "day"):
        return (day.toordinal() - 1) // (7 if unit == "week" else 1)  # the first day is a Monday
    return (12 * day.year + day.month - 1) // {"year": 12, "quarter": 3, "month": 1}[unit]


def _name(place: int, unit: str) -> Hashable:
    if unit == "year":
        return place
    if unit == "quarter":
        return f"{place // 4}-Q{place % 4 + 1}"
    if unit == "month":
        return f"{place // 12}-{place % 12 + 1:02}"
    if unit == "hour":
        return f"{date.fromordinal(place // 24)} {place % 24:02}:00"
    if unit == "week":
        return "{}-W{:02}".format(*date.fromordinal(7 * place + 1).isocalendar())
    return date.fromordinal(place + 1).isoformat()


def days_of(period: Hashable) -> tuple[date, date] | None:
    """The first and last day of a quarter, month, week or day, by the name that it has here."""
    found = re.fullmatch(r"(\d{4})-([QW]?)(\d\d?)(?:-(\d\d))?", str(period))
    if not found:
        return None
    year, unit, count = int(found[1]), found[2], int(found[3])
    try:
        if found[4]:
            return date(year, count, int(found[4])), date(year, count, int(found[4]))
        if unit == "W":
            monday = date.fromisocalendar(year, count, 1)
            return monday, monday + timedelta(6)
        first, last = (3 * count - 2, 3 * count) if unit else (count, count)
        return date(year, first, 1), date(year, last, calendar.monthrange(year, last)[1])
    except ValueError:  # a label that only looks like one
        return None
