"""The policies of two valuations, matched by number. Rows that share one are a single policy."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from canact.checks import Floats, Mask, floats
from canact.errors import CanactError
from canact.files.policies.in_force import is_annuity
from canact.language import Text, _, figure
from canact.projection.policies import Labels, Policies

LARGEST = 10


class Mover(NamedTuple):
    """A policy's net amount at risk at both dates, over all its coverages. None is not in force."""

    policy_id: str
    product: str  # that of its first coverage
    before: float | None
    after: float | None

    @property
    def change(self) -> float:
        return (self.after or 0) - (self.before or 0)


class _Numbered:
    """Some rows, added up by policy number."""

    def __init__(self) -> None:
        self._batches: list[tuple[Any, Any, Floats, Floats]] = []

    def add(self, rows: Policies) -> None:
        products = rows.product.to_arrow()
        self._batches.append((rows.policy_id, products, _at_risk(rows), rows.policy_year))

    def close(self) -> None:
        """Work out each policy's figures, once all the rows have been added."""
        ids, products, at_risk, years = zip(*self._batches, strict=True)
        encoded, self._batches = pa.concat_arrays(ids).dictionary_encode(), []
        self.ids, self.of_rows = encoded.dictionary, encoded.indices.to_numpy()
        self.at_risk = floats(np.bincount(self.of_rows, np.concatenate(at_risk)))
        self.policy_year = np.zeros(len(self.ids))
        np.fmax.at(self.policy_year, self.of_rows, np.concatenate(years))
        self._products = pa.chunked_array(products)

    def named(self, policy: int) -> tuple[str, str]:
        """A policy's number and product."""
        first_row = int(np.argmax(self.of_rows == policy))
        return self.ids[policy].as_py(), self._products[first_row].as_py()


class Matching:
    """Show it all the old rows, then all the new. `continuing` then picks among the old ones."""

    def __init__(self) -> None:
        self._old, self._entrants = _Numbered(), _Numbered()
        self._aged = self._old_rows_picked = 0

    def add_old(self, rows: Policies) -> None:
        self._old.add(_with_numbers(rows))

    def start_new(self) -> None:
        self._old.close()
        self._index = _as_index(self._old.ids)
        self._continues = np.zeros(len(self._index), dtype=bool)
        self._at_risk_now = np.zeros(len(self._index))

    def add_new(self, rows: Policies) -> Policies:
        """Note a batch of the new file, and return the rows of its continuing policies."""
        places = self._index.get_indexer(_as_index(_with_numbers(rows).policy_id))
        is_old: Mask = places >= 0
        continuing, places = rows.select(is_old), places[is_old]
        self._entrants.add(rows.select(~is_old))
        self._continues[places] = True
        np.add.at(self._at_risk_now, places, _at_risk(continuing))
        self._aged += int(np.count_nonzero(continuing.policy_year > self._old.policy_year[places]))
        return continuing

    def continuing(self, rows: Policies) -> Policies:
        """The rows of continuing policies in the next batch of the old file, read again."""
        start = self._old_rows_picked
        self._old_rows_picked += len(rows)
        return rows.select(self._continues[self._old.of_rows[start : self._old_rows_picked]])

    def largest(self) -> list[Mover]:
        """The policies whose amount at risk moved most, the largest first."""
        old, new, now = self._old, self._entrants, self._at_risk_now
        new.close()
        movers = [
            Mover(
                *old.named(n), float(old.at_risk[n]), float(now[n]) if self._continues[n] else None
            )
            for n in _largest(now - old.at_risk)
        ]
        movers += (Mover(*new.named(n), None, float(new.at_risk[n])) for n in _largest(new.at_risk))
        return sorted(movers, key=lambda mover: -abs(mover.change))[:LARGEST]

    def warnings(self, years_apart: float, *, states_years: bool) -> Iterator[Text]:
        """`states_years` says whether policy years come from a column, and not from issue dates."""
        matched, policies = int(self._continues.sum()), len(self._continues)
        if matched < policies / 2:
            yield _(
                "Policy numbers of the earlier file that are in force in the new one: only "
                "{matched} of {policies}. The others count as exits. Check that both files write "
                "the numbers alike, with the same leading zeros.",
                matched=figure(matched),
                policies=figure(policies),
            )
        anniversaries = matched * min(years_apart, 1)  # if they are spread evenly over the year
        if states_years and self._aged < anniversaries / 4:
            yield _(
                "Continuing policies did not age as the two dates imply: {aged} of {matched} are "
                "in a later policy year. Check that each file was extracted at its own date.",
                aged=figure(self._aged),
                matched=figure(matched),
            )


def _as_index(ids: Any) -> Any:
    """An index keeps its hash table from batch to batch, where Arrow would build it each time."""
    import pandas as pd

    return pd.Index(ids.to_numpy(zero_copy_only=False), dtype=object)


def _with_numbers(rows: Policies) -> Policies:
    if isinstance(rows.policy_id, Labels):  # which is what a field without a column holds
        message = _(
            "the movement needs policy numbers in both files; name their column with --map "
            "policy_id=HEADING"
        )
        raise CanactError(message)
    if (blank := pc.index(rows.policy_id, "").as_py()) >= 0:
        message = _(
            "row {row} has no policy number; the movement needs one for every policy in force",
            row=int(rows.rows[blank]),
        )
        raise CanactError(message)
    return rows


def _at_risk(rows: Policies) -> Floats:
    return np.where(is_annuity(rows), 0, rows.count * (rows.face - rows.ceded_face - rows.reserve))


def _largest(changes: Floats) -> list[int]:
    """The places of the largest changes in either direction, leaving out any under half a cent."""
    moved = np.flatnonzero(np.abs(changes) >= 0.005)
    return list(moved[np.argsort(-np.abs(changes[moved]), kind="stable")[:LARGEST]].tolist())
