"""Brings the issued record up to date with a sheet and a roster, replacing nothing unasked."""

import hmac
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from random import Random

from coursekit.course.record import Holder, Issued, Ordered, Record
from coursekit.course.roster import Student, same_id
from coursekit.course.runner import Runner
from coursekit.course.sheet import Sheet, Slot
from coursekit.errors import InputError, located
from coursekit.kinds.shared.issuing import Order, certify, fingerprint


@dataclass(frozen=True)
class _Draw:
    order: Order
    seed: bytes
    line: int

    def __call__(self, taken: Container[str] = ()) -> Issued:
        with located(self.line):
            exercise = self.order.exercise(Random(self.seed), taken)
        return Issued(replace(exercise), fingerprint(exercise), certify(exercise))


def _drawn(draw: _Draw) -> Issued:
    return draw()


def _seed(sheet: Sheet, *parts: object) -> bytes:
    """Knowing one student's numbers tells nothing of the secret or of anyone else's."""
    message = "\n".join(map(str, (sheet.name, *parts)))
    return hmac.digest(sheet.course.secret.encode(), message.encode(), "sha256")


def ordered(slot: Slot) -> Ordered:
    return Ordered(slot.order.description(), slot.points, slot.title)


def changes(sheet: Sheet, record: Record) -> list[InputError]:
    """What in the sheet no longer matches what was issued."""
    found = []
    if sheet.variants != record.variant_count:
        found.append(InputError("'variants' has changed since the sheet was issued", 1))
    for number, (slot, old) in enumerate(zip(sheet.slots, record.slots, strict=False), 1):
        new = ordered(slot).order
        if keys := [key for key in {**new, **old.order} if new.get(key) != old.order.get(key)]:
            cause = f"exercise {number} has changed since it was issued ({', '.join(keys)})"
            found.append(InputError(cause, slot.line))
    if len(sheet.slots) != len(record.slots):
        cause = f"the sheet had {len(record.slots)} exercises at issue, not {len(sheet.slots)}"
        found.append(InputError(cause, sheet.slots[-1].line))
    return found


def _unused(stem: str, taken: Container[str]) -> str:
    edition = 1
    while (key := stem if edition == 1 else f"{stem}#{edition}") in taken:
        edition += 1
    return key


def _holders(
    sheet: Sheet, record: Record, roster: Sequence[Student], renew: bool
) -> dict[str, Holder]:
    """Who holds which variant. Students who have left the roster keep theirs."""
    holders = dict(record.holders)
    known = {same_id(id): id for id in holders}
    regroup = sheet.variants != record.variant_count
    groups = [f"group-{k + 1}" for k in range(sheet.variants or 0)]
    staying = [] if regroup else [holder.variant for holder in holders.values()]
    sizes = Counter(key.partition("#")[0] for key in staying)
    current = {} if renew else {key.partition("#")[0]: key for key in sorted(staying, key=len)}
    # By a keyed hash, so that neither the roster's order nor the ids tell who shares a variant.
    for student in sorted(roster, key=lambda student: _seed(sheet, same_id(student.id))):
        old = holders.pop(known.get(same_id(student.id), ""), None)
        if old and not renew:
            holders[student.id] = replace(old, student=student)
            continue
        if old and not regroup:
            stem = old.variant.partition("#")[0]
        else:
            stem = min(groups, key=sizes.__getitem__) if groups else same_id(student.id)
            sizes[stem] += 1
        key = current.setdefault(stem, _unused(stem, record.variants))
        holders[student.id] = Holder(student, key, (*old.earlier, old.variant) if old else ())
    return dict(sorted(holders.items()))


def issue(
    sheet: Sheet,
    record: Record | None,
    roster: Sequence[Student],
    runner: Runner,
    reissue: bool = False,
) -> Record:
    """With `reissue`, exercises that have changed are drawn anew; the old ones stay on record."""
    slots = tuple(map(ordered, sheet.slots))
    record = record or Record(sheet.name, sheet.variants, slots, {}, {})
    changed = changes(sheet, record)
    if changed and not reissue:
        advice = "undo the change, or pass --reissue to replace what students were given"
        raise InputError(f"{changed[0].cause}; {advice}", changed[0].line, sheet.path)
    holders = _holders(sheet, record, roster, renew=bool(changed))
    same = [
        k
        for k, (new, old) in enumerate(zip(slots, record.slots, strict=False))
        if new.order == old.order
    ]
    made: dict[tuple[str, int], Issued] = {}
    fresh = sorted({holder.variant for holder in holders.values()} - record.variants.keys())
    for holder in holders.values():
        if (
            holder.variant not in record.variants
            and holder.earlier
            and sheet.variants == record.variant_count
        ):
            before = record.variants[holder.earlier[-1]]
            made |= {(holder.variant, k): before[k] for k in same}
    draws = {
        (key, k): _Draw(slot.order, _seed(sheet, key, k + 1), slot.line)
        for key in fresh
        for k, slot in enumerate(sheet.slots)
        if (key, k) not in made
    }
    taken = {issued.fingerprint for variant in record.variants.values() for issued in variant}
    with located(file=sheet.path):
        for k in sorted({k for _, k in draws}):  # an order that cannot be met is refused at once
            with located(sheet.slots[k].line):
                sheet.slots[k].order.prepare()
        results = runner.map(_drawn, list(draws.values()), "Drawing exercises")
        for (place, draw), issued in zip(draws.items(), results, strict=True):
            made[place] = (
                draw(taken) if issued.fingerprint in taken and not draw.order.problem else issued
            )
            taken.add(made[place].fingerprint)
    variants = {key: tuple(made[key, k] for k in range(len(slots))) for key in fresh}
    return Record(sheet.name, sheet.variants, slots, {**record.variants, **variants}, holders)
