"""The account of a table: what became of each row and column, what is still to ask, and what the user answered."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from enum import IntEnum, auto
from functools import cached_property
from typing import Self

from msgspec import Struct, field
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.findings import Finding, Topic
from noise_desk.core.records import name_key
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.extent import column_letters
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.roles import DAILY_ROLES, DOSE_FIELDS, Meaning, Role, usual_unit
from noise_desk.wording.refusal import Refusal, shortened

HIDDEN_ROWS = "hidden"  # stands for all of them in an answer


class Reason(Code):
    """Why something is left out."""

    ANSWERED = auto()
    HIDDEN = auto()
    STRUCK = auto()
    INVALID = auto()
    TOTAL = auto()
    TOO_SHORT = auto()
    PORTION = auto()
    MEAN = auto()
    RESULT = auto()
    LIMIT = auto()
    CALIBRATION = auto()
    OTHER_QUANTITY = auto()
    TEXT = auto()
    FOOTNOTE = auto()
    NO_TIME = auto()
    DERIVED = auto()
    NO_BEARING = auto()
    NO_LEVELS = auto()
    OVERVIEW = auto()


class Use(Code):
    USE = auto()
    IGNORE = auto()
    HEADING = auto()  # names the workplace of the rows below
    WORKING_DAY = auto()
    HEADER = auto()


class Basis(IntEnum):
    """What a column's meaning rests on, the weakest first."""

    CONTENT = auto()
    HINT = auto()
    TITLE = auto()
    ANSWER = auto()


class Column(Struct, eq=False):
    role: Role | None = None
    title: str = ""
    unit: str = ""
    clock_unit: float = values.HOURS  # of the part before a single colon
    basis: Basis = Basis.CONTENT
    reason: Reason | None = None
    own_title: str = ""  # under a title that spans several columns
    place: int = 0
    names_group: bool = False  # of a column of levels
    stands_in: bool = False  # a mean that counts only in rows without single readings

    @property
    def meaning(self) -> Meaning:
        if self.names_group:
            return Meaning(Role.GROUP_LEVEL)
        return Meaning(self.role, (self.unit or usual_unit(self.role)) if usual_unit(self.role) else "")

    @property
    def letter(self) -> str:
        return column_letters(self.place + 1)

    @property
    def name(self) -> str:
        return shortened(self.title) or self.letter

    @property
    def is_open(self) -> bool:
        return self.role is None and self.reason is None

    def take(self, role: Role, unit: str = "") -> None:
        self.names_group = role is Role.GROUP_LEVEL
        self.role, self.reason, self.unit = Role.LEVEL if self.names_group else role, None, unit or self.unit

    def leave_out(self, reason: Reason) -> None:
        self.role, self.reason = None, reason


class Block(Struct, eq=False, dict=True):
    """Rows under one layout of columns. Its header may stand several times, each time with units of its own."""

    columns: list[Column]
    headers: dict[int, list[Column]]  # by the index of the header's last row, or −1
    body: list[int] = field(default_factory=list)  # also the title lines above its headers
    group_facts: dict[tuple[str, Role], float] = field(default_factory=dict)  # a matrix's headcounts and working days
    headings: set[int] = field(default_factory=set)  # rows whose time is the sum of those below
    states_working_day: bool = False  # in a line of text
    periods_are_tasks: bool = False
    areas_part_workplaces: bool = False  # the same name in two areas is two workplaces

    @property
    def first_header(self) -> int:
        return next(iter(self.headers))

    @cached_property
    def _header_indexes(self) -> list[int]:
        return list(self.headers)

    def as_titled_above(self, index: int, column: Column) -> Column:
        """The column as the nearest header has it, if that words it otherwise."""
        nearest = self.headers[self._header_indexes[max(bisect_left(self._header_indexes, index) - 1, 0)]][column.place]
        return column if nearest.title == column.title else nearest

    @cached_property
    def own_names(self) -> dict[int, str]:
        """By header, where repeated headers begin with a name each."""
        firsts = {at: next((each.title for each in columns if each.title), "") for at, columns in self.headers.items()}
        return firsts if len(set(firsts.values())) > 1 else {}

    @cached_property
    def has_times(self) -> bool:
        """Once the columns are settled. Tasks without times wait for them from elsewhere."""
        return bool(self.of(*DAILY_ROLES, Role.END, Role.PERIOD, Role.HOURS_MAX))

    @property
    def has_only_doses(self) -> bool:
        return bool(self.of(*DOSE_FIELDS)) and not self.of(Role.LEVEL)

    def of(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]


class Answers(Struct, frozen=True):
    """Columns go by title or letter, rows by number. A sheet's name and “!” may stand before either."""

    columns: Mapping[str, Meaning] = field(default_factory=dict)
    rows: Mapping[str, Use] = field(default_factory=dict)
    sheets: Mapping[str, Use] = field(default_factory=dict)
    earlier_rows: Mapping[str, Use] = field(default_factory=dict)  # by label; they count only where we would ask
    header_rows: Mapping[str, int] = field(default_factory=dict)  # by sheet; 0: none
    encoding: str = ""
    day_first: bool | None = None
    asks_doubts: bool = False  # else a documented reading of the table stands, with a warning

    def joined(self, other: "Answers") -> "Answers":
        return replace(
            self,
            columns={**self.columns, **other.columns},
            rows={**self.rows, **other.rows},
            sheets={**self.sheets, **other.sheets},
            header_rows={**self.header_rows, **other.header_rows},
        )


class Question(Refusal):
    """Something is not understood that could change a level. Each offer would settle it."""

    offers: Sequence[Answers] = ()
    index: int | None = None  # of the row concerned
    concerns: Column | None = None

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        return cls("{cause}", cause=refusal.text)

    def offering(self, *offers: Answers) -> Self:
        self.offers = (*self.offers, *offers)
        return self


class Ledger(Struct):
    """The account of one sheet, kept while it is read."""

    sheet: Sheet
    answers: Answers
    notes: list[Finding] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    fates: dict[int, Use | Reason] = field(default_factory=dict)  # by index; a filled row without one is used
    general_day_h: float | None = None  # as a cover sheet states it
    footnotes: dict[str, str] = field(default_factory=dict)  # by their mark
    reason: Reason | None = None  # the whole sheet is left out
    _noted: set[tuple[Topic, object]] = field(default_factory=set)

    def key(self, name: object) -> str:
        return f"{self.sheet.name}!{name}" if self.sheet.name else str(name)

    def row_key(self, index: int) -> str:
        return self.key(self.sheet.row_number(index))

    def column_key(self, column: Column) -> str:
        """The title holds for every sheet and next month's file, so it is preferred where it is unique."""
        twins = (each for block in self.blocks for each in block.columns if each.place != column.place)
        is_unique = column.title and all(name_key(each.title) != name_key(column.title) for each in twins)
        return column.title if is_unique else self.key(column.letter)

    def label(self, index: int) -> str:
        cells = [cell for cell in self.sheet.rows[index] if cell]
        return shortened(" ".join([cell for cell in cells if not cell[0].isdigit()][:2] or cells))

    def answer_for(self, index: int) -> Use | None:
        rows = self.answers.rows
        return (rows.get(self.row_key(index)) or rows.get(str(self.sheet.row_number(index)))) if rows else None

    def about_column(self, question: Question, column: Column, *meanings: Meaning) -> Question:
        question.concerns = column
        offers = (Answers(columns={self.column_key(column): meaning}) for meaning in meanings)
        question.offering(*offers)
        if turned := self.sheet.turned:
            return question.at(row=turned[1][min(column.place, len(turned[1]) - 1)])
        return question.at(column=column.name)

    def about_row(self, question: Question, index: int, *uses: Use) -> Question:
        question.index = index
        offers = (Answers(rows={self.row_key(index): use}) for use in uses)
        question.offering(*offers)
        if (turned := self.sheet.turned) and index in turned[0]:
            return question.at(column=column_letters(turned[0].index(index) + 1))
        return question.at(row=self.sheet.row_number(index))

    def ask_row(self, question: Question, index: int, *uses: Use) -> Use:
        earlier = self.answers.earlier_rows.get(name_key(self.label(index)))
        if earlier is None or earlier not in uses:
            raise self.about_row(question, index, *uses)
        return earlier

    def doubt(self, question: Question, finding: Finding) -> None:
        if self.answers.asks_doubts:
            raise question
        self.note(finding)

    def note(self, finding: Finding) -> None:
        """Once for each column, or else for each kind; remarks each."""
        if (
            key := (finding.code, finding.figures.get("row" if finding.code is Topic.REMARK_ON_READING else "column"))
        ) not in self._noted:
            self._noted.add(key)
            self.notes.append(finding)
