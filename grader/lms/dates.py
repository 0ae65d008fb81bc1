"""Read dates and times as LMSs and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import date, datetime, time

from grader.lms.sheet import words_of
from grader.suite.policy import time_of, zone_of

# How each month's name starts, without accents, in the main Germanic and Romance languages and in Russian.
_MONTHS = (
    "jan|ene|gen|xan|янв",
    "feb|fev|фев",
    "mar|mrz|maa|mrt|мар",
    "apr|avr|abr|апр",
    "may|mai|mei|mag|maj|ма[яи]",
    "jun|juin|giu|июн",
    "jul|juil|lug|июл",
    "aug|aou|ago|авг",
    "sep|set|сен",
    "oct|okt|ott|out|окт",
    "nov|ноя",
    "dec|dez|dic|des|дек",
)
_CLOCK = re.compile(
    r"(?<![\d:+-])(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?(?: ?uhr\b)?(?P<zone>.*)",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_DAY_AND_MONTH = re.compile(
    r"\b(\d\d?)(?:st|nd|rd|th|er)? (?:de |of )?([^\W\d]{3,}) (?:del? )?(\d{4}|\d\d)\b"
)
_MONTH_AND_DAY = re.compile(r"\b([^\W\d]{3,}) (\d\d?)(?:st|nd|rd|th)? (\d{4})\b")


def moments_in(text: str) -> list[datetime]:
    """Return each moment that the text could mean: none, one, or two for a date such as `10/5/2026`.

    A moment has a zone only if the text gives one. With no time, it is the end of the day.
    """
    text = " ".join(text.split())
    with suppress(ValueError):
        if clock := _CLOCK.search(text):
            rest, zone = text[: clock.start()], clock["zone"].strip()
            hour = time_of(*clock.group("hour", "minute", "second", "half"))
        elif only_date := re.fullmatch(r"(.*?\d)\.?(?: ([-+]\d\d:?\d\d|\D\S*))?", text):
            rest, zone, hour = only_date[1], only_date[2], time.max
        else:
            return []
        return [datetime.combine(day, hour, zone_of(zone) if zone else None) for day in _days_in(rest)]
    return []


def moment_in(text: str) -> datetime | None:
    """Return the moment that the text means, unless it is unreadable or ambiguous."""
    moments = moments_in(text)
    return moments[0] if len(moments) == 1 else None


def _days_in(text: str) -> list[date]:
    words = " ".join(words_of(text))
    readings: list[tuple[str, str | int, str]] = []
    if found := _YEAR_FIRST.search(text):
        readings = [(found[1], found[2], found[3])]
    elif found := _YEAR_LAST.search(text):
        first, separator, second, year = found.groups()
        readings = [(year, second, first), *([(year, first, second)] if separator != "." else [])]
    elif found := _DAY_AND_MONTH.search(words):
        readings = [(found[3], _month(found[2]), found[1])]
    elif found := _MONTH_AND_DAY.search(words):
        readings = [(found[3], _month(found[1]), found[2])]
    if found and re.search(r"\d", found.string[: found.start()] + found.string[found.end() :]):
        return []  # perhaps a time in a form that is not known, which must not pass for the end of the day
    days = set()
    for year, month, day in readings:
        with suppress(ValueError):
            days.add(date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day)))
    return sorted(days)


def _month(name: str) -> int:
    """Return the month's number, or 0. The Finnish `marraskuuta` is not March."""
    numbers = (number for number, starts in enumerate(_MONTHS, 1) if re.match(starts, name))
    return 0 if "kuu" in name else next(numbers, 0)
