"""The preview of a readings table: its account on the table itself, the open question, and the levels that result."""

from collections.abc import Callable, Sequence
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.findings import Topic
from noise_desk.document.blocks import Tone
from noise_desk.gui.dialogs.sheet_view import SheetView
from noise_desk.gui.dialogs.table_texts import MEANINGS, fate_of, meanings_of, notes_markup, results_markup
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import closing_buttons
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.sheets.source import ENCODINGS
from noise_desk.readers.table import memory
from noise_desk.readers.table.account import Answers, Block, Ledger, Question, Use
from noise_desk.readers.table.left_out import USES, offer_text, reason_text
from noise_desk.readers.table.reading import Account, account_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim

OTHER_READER = 2  # the dialog's result when the user asks for the other kind of import
_MOST_OFFERS = 5
_NO_ANSWERS = Answers(asks_doubts=True)


class TableDialog(QDialog):
    """`decode` reads a text file again in another encoding."""

    def __init__(
        self,
        parent: QWidget,
        lang: Language,
        sheets: Sequence[Sheet],
        name: str,
        current: Workplace | None,
        is_file: bool,
        decode: Callable[[str], Sequence[Sheet]] | None = None,
    ) -> None:
        super().__init__(parent)
        say = lang.say
        self.setWindowTitle(say("Import “{name}”", name=shortened(name)))
        self._lang, self._sheets, self._name, self._decode = lang, sheets, name, decode
        self._layout_key = memory.layout_key(sheets)
        earlier = memory.from_text(Preferences().text(f"tables/{self._layout_key}")) if self._layout_key else None
        self._answers = replace(earlier, asks_doubts=True) if earlier else _NO_ANSWERS
        self._has_current, self._decoded_as, self._block = current is not None, "", 0
        self.account = Account()

        self.sheet = widgets.combo_box(say("Sheet"), 18)
        self.sheet.addItems([shortened(sheet.name) for sheet in sheets])
        self.sheet.activated.connect(self._show_sheet)
        self.uses_sheet = QCheckBox(say("Use the sheet"))
        self.uses_sheet.clicked.connect(self._change_sheet)
        self.encoding = widgets.combo_box(say("Encoding"), 20)
        self.encoding.addItems([say("Encoding: detected"), *ENCODINGS])
        self.encoding.activated.connect(lambda at: self._read(replace(self._answers, encoding=("", *ENCODINGS)[at])))
        self.month_first = QCheckBox(say("Dates have the month first"))
        self.month_first.clicked.connect(
            lambda is_on: self._read(replace(self._answers, day_first=False if is_on else None))
        )
        self.grid = SheetView(lang, [each.text(lang) for each in MEANINGS], [say(each) for each in USES.values()])
        self.grid.meaning_chosen.connect(self._change_meaning)
        self.grid.fate_chosen.connect(self._change_fate)
        self.grid.selectionModel().currentRowChanged.connect(lambda index, _before: self._follow(index.row()))
        self.question, self.outcome, self.notes = widgets.rich_label(), widgets.rich_label(), widgets.rich_label()
        self.offers = [widgets.button("", partial(self._take_offer, at)) for at in range(_MOST_OFFERS)]
        self.into_current = QCheckBox(
            say("Add to “{name}”", name=shortened(title_of(current, lang), 40).replace("&", "&&")) if current else ""
        )
        self.into_current.setChecked(current is not None and (not is_file or not (current.tasks or current.readings)))
        self.forget = widgets.button(say("Reset answers"), partial(self._read, _NO_ANSWERS))
        self._intro = widgets.hint(
            say("Your answers from the last table of this layout are filled in.")
            if earlier
            else say("Above each column and beside each row stands what it is read as. Click to change it.")
        )
        self._lay_out(is_file)
        self._read(self._answers)
        self.accepted.connect(self._remember)

    def _lay_out(self, is_file: bool) -> None:
        say = self._lang.say
        buttons = closing_buttons(self, self._lang, say("Import"))
        self.import_button = buttons.buttons()[0]
        other = [widgets.button(say("Read as a meter export"), partial(self.done, OTHER_READER))] * is_file
        below = widgets.scrolling(
            widgets.column(
                self.question,
                widgets.row(*self.offers, None),
                widgets.row((widgets.column(self.outcome, None), 1), (widgets.column(self.notes, None), 1)),
                None,
                margin=theme.GAP,
            )
        )
        below.setFixedHeight(10 * self.fontMetrics().height())
        top = widgets.row((self._intro, 1), self.month_first, self.encoding, self.sheet, self.uses_sheet)
        bottom = widgets.row(*other, self.forget, self.into_current, None, buttons)
        self.setLayout(widgets.column(top, (self.grid, 1), below, bottom, margin=theme.MARGIN))
        for widget in (self.sheet, self.uses_sheet):
            widget.setVisible(len(self._sheets) > 1)
        self.encoding.setVisible(self._decode is not None)
        self.month_first.hide()
        self.resize(1180, 660)

    @property
    def joins_current(self) -> bool:
        return not self.into_current.isHidden() and self.into_current.isChecked()

    @property
    def _ledger(self) -> Ledger:
        return self.account.ledgers[self.sheet.currentIndex()]

    def _remember(self) -> None:
        if self._layout_key:
            Preferences().keep(f"tables/{self._layout_key}", memory.as_text(self._answers, self.account.ledgers))

    def _take_offer(self, place: int) -> None:
        if self.account.question:
            self._read(self._answers.joined(self.account.question.offers[place]))

    def _change_sheet(self, is_used: bool) -> None:
        self._read(
            self._answers.joined(Answers(sheets={self._ledger.sheet.name: Use.USE if is_used else Use.IGNORE})),
            stays=True,
        )

    def _change_meaning(self, place: int, choice: int) -> None:
        key = self._ledger.column_key(self._ledger.blocks[self._block].columns[place])
        self._read(self._answers.joined(Answers(columns={key: MEANINGS[choice]})), stays=True)

    def _change_fate(self, indexes: list[int], choice: int) -> None:
        ledger, use = self._ledger, list(USES)[choice]
        headers = {ledger.sheet.name: ledger.sheet.row_number(indexes[0])} if use is Use.HEADER else {}
        if use is not Use.HEADER and ledger.blocks[0].first_header in indexes:
            headers = {ledger.sheet.name: 0}
        rows = {} if use is Use.HEADER else {ledger.row_key(index): use for index in indexes}
        self._read(self._answers.joined(Answers(rows=rows, header_rows=headers)), stays=True)

    def _account_for(self, answers: Answers) -> Account:
        if self._decode and answers.encoding != self._decoded_as:
            self._sheets, self._decoded_as = self._decode(answers.encoding), answers.encoding
        return account_of(self._sheets, self._name, answers)

    def _read(self, answers: Answers, stays: bool = False) -> None:
        lang, shown = self._lang, self._ledger.sheet if self.account.ledgers else None
        try:
            text = lang.say("Reading “{name}” …", name=self._name)
            self.account = with_progress(
                self, lang, text, lambda _: self._account_for(answers), can_cancel=shown is None
            )
        except Refusal as refusal:  # in this encoding the file is no text
            ledgers = self.account.ledgers or account_of(self._sheets, self._name, _NO_ANSWERS).ledgers
            self.account = Account(ledgers, Question.of(refusal))
        self._answers = answers
        names = [ledger.sheet.name for ledger in self.account.ledgers]
        if self.account.question and self.account.question.sheet in names and not stays:
            self.sheet.setCurrentIndex(names.index(self.account.question.sheet))
        elif shown is None:
            self.sheet.setCurrentIndex(next((at for at, each in enumerate(self.account.ledgers) if not each.reason), 0))
        if self._ledger.sheet is not shown:
            self.grid.show_sheet(self._ledger.sheet)
        self._show_account()
        self._show_outcome()

    def _show_sheet(self) -> None:
        self.grid.show_sheet(self._ledger.sheet)
        self._show_account()

    def _own_question(self) -> Question | None:
        question = self.account.question
        return question if question and question.sheet in (None, self._ledger.sheet.name) else None

    def _block_at(self, index: int) -> int:
        starts = [min([block.first_header, *block.body[:1]]) for block in self._ledger.blocks]
        return max(sum(start <= index for start in starts) - 1, 0)

    def _follow(self, index: int) -> None:
        """The choices above the columns are those of the table that the current row belongs to."""
        self._block = self._block_at(index)
        self.grid.show_meanings(*meanings_of(self._ledger.blocks[self._block], self._own_question(), self._lang))

    def _show_account(self) -> None:
        ledger, question = self._ledger, self._own_question()
        blocks: Sequence[Block] = ledger.blocks
        asked = next((each.first_header for each in blocks if question and question.concerns in each.columns), None)
        self._follow(
            question.index
            if question and question.index
            else self.grid.currentIndex().row()
            if asked is None
            else asked
        )
        self.grid.show_fates(
            partial(fate_of, ledger, question, self._lang),
            lambda index, place: bool(
                (column := blocks[self._block_at(index)].columns[place]).role and not column.stands_in
            ),
        )
        self.grid.mark(
            question.index if question else None, question.concerns.place if question and question.concerns else None
        )
        self.uses_sheet.setChecked(ledger.reason is None)
        self.uses_sheet.setEnabled(not ledger.sheet.is_hidden)
        self.uses_sheet.setToolTip(widgets.tip(reason_text(ledger.reason, self._lang)) if ledger.reason else "")

    def _show_outcome(self) -> None:
        lang, account, answers = self._lang, self.account, self._answers
        question = account.question
        self.question.setText(
            theme.coloured(Verbatim(question.text(lang)), Tone.CAUTION, is_strong=True) if question else ""
        )
        self.question.setVisible(question is not None)
        offers = question.offers if question else ()
        for at, button in enumerate(self.offers):
            button.setVisible(at < len(offers))
            button.setText(offer_text(offers[at], lang).replace("&", "&&") if at < len(offers) else "")
        self.outcome.setText(results_markup(account, lang))
        self.notes.setText(notes_markup(account, lang))
        self.import_button.setEnabled(question is None)
        self.forget.setVisible(answers != _NO_ANSWERS)
        self.encoding.setCurrentIndex(("", *ENCODINGS).index(answers.encoding))
        self.month_first.setChecked(answers.day_first is False)
        self.month_first.setVisible(
            answers.day_first is False or any(note.code is Topic.DATE_ORDER_ASSUMED for note in account.notes)
        )
        self.into_current.setVisible(self._has_current and len(account.workplaces) == 1)
