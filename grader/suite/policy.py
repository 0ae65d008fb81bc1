"""A course's rules for turning scores into final grades. Changing them regrades nobody."""

import msgspec


class Late(msgspec.Struct, frozen=True, omit_defaults=True):
    percent_per_day: float = 0
    grace_minutes: float = 0
    max_days: int | None = None  # past this, the work earns nothing


class ManualGroup(msgspec.Struct, frozen=True, omit_defaults=True):
    """Points that the instructor gives by hand."""

    name: str
    share: str  # as an exact fraction


class Policy(msgspec.Struct, frozen=True, omit_defaults=True):
    due: str = ""  # as written, with its zone: `2026-10-05 23:59 Europe/Berlin`
    late: Late | None = None
    forbid: tuple[str, ...] = ()  # names and modules
    manual: tuple[ManualGroup, ...] = ()
    extra_credit: tuple[str, ...] = ()  # the groups, manual ones too, that the maximum leaves out
