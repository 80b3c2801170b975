"""A document's blocks on a page, so that window and protocol say the same."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from noise_desk.document.blocks import (
    Block,
    Cell,
    Facts,
    Heading,
    KeyFigures,
    Paragraph,
    RowChart,
    Table,
    Tone,
    XyChart,
)
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.row_chart import RowChartView
from noise_desk.gui.views.xy_chart import XyChartView
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import as_markup

Piece = RowChart | XyChart | str  # a chart, or the text between charts


def _cell(cell: Cell) -> str:
    return theme.cell_markup(cell.text, cell.tone, cell.is_strong)


def _table(rows: Iterable[str]) -> str:
    style = "border-collapse:collapse; margin-top:4px; margin-bottom:6px"
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table width="100%" cellspacing="0" cellpadding="3" style="{style}">{body}</table>'


def as_html(block: Block) -> str:
    ruled = f'style="border-bottom:1px solid {theme.rule().name()}; padding-left:6px; padding-right:6px"'
    shaded = f'bgcolor="{theme.shade().name()}"'
    match block:
        case Heading(text):
            return (
                f'<p style="margin-top:10px; margin-bottom:2px; font-size:large; font-weight:600">{as_markup(text)}</p>'
            )
        case Paragraph(text, tone):
            return f'<p style="margin-top:4px; margin-bottom:4px">{theme.coloured(text, tone)}</p>'
        case Facts(pairs, side_by_side=True):
            return (
                "<p>"
                + " &nbsp; · &nbsp; ".join(
                    f"{theme.coloured(label, Tone.MUTED)} {_cell(cell)}" for label, cell in pairs
                )
                + "</p>"
            )
        case Facts(pairs):
            return _table(
                f'<td width="34%" {ruled}>{theme.coloured(label, Tone.MUTED)}</td><td {ruled}>{_cell(cell)}</td>'
                for label, cell in pairs
            )
        case KeyFigures(pairs):
            values = (
                f'<td {shaded} style="font-size:x-large; font-weight:600; padding:8px 8px 0 8px">{_cell(cell)}</td>'
                for _, cell in pairs
            )
            labels = (
                f'<td {shaded} style="padding:0 8px 8px 8px">{theme.coloured(label, Tone.MUTED)}</td>'
                for label, _ in pairs
            )
            return _table(("".join(values), "".join(labels)))
        case Table(columns, rows):
            total = sum(column.weight for column in columns)
            sides = [f'align="{"right" if column.is_numeric else "left"}"' for column in columns]
            header = "".join(
                f'<td width="{round(100 * column.weight / total)}%" valign="bottom" {side} {shaded} {ruled}>'
                f"<b>{as_markup(column.title)}</b></td>"
                for column, side in zip(columns, sides, strict=True)
            )
            body = (
                "".join(f"<td {side} {ruled}>{_cell(cell)}</td>" for cell, side in zip(row, sides, strict=True))
                for row in rows
            )
            return _table((header, *body))
    return ""


class BlockView(QWidget):
    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self._layout = widgets.column()
        self._widgets: list[Any] = []
        self._kinds: list[type] = []
        self.setLayout(self._layout)

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        pieces: list[Piece] = []
        for block in blocks:
            if isinstance(block, RowChart | XyChart):
                pieces.append(block)
            elif pieces and isinstance(text := pieces[-1], str):
                pieces[-1] = text + as_html(block)
            else:
                pieces.append(as_html(block))
        if (kinds := list(map(type, pieces))) != self._kinds:
            for widget in self._widgets:
                widget.hide()
                widget.deleteLater()
            self._kinds, self._widgets = kinds, [self._widget_for(piece) for piece in pieces]
        for widget, piece in zip(self._widgets, pieces, strict=True):
            (widget.setText if isinstance(piece, str) else widget.show_chart)(piece)

    def _widget_for(self, piece: Piece) -> QWidget:
        widget: QWidget
        if isinstance(piece, str):
            widget = label = widgets.rich_label()
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        else:
            widget = RowChartView(self._lang) if isinstance(piece, RowChart) else XyChartView(self._lang)
        self._layout.addWidget(widget)
        return widget
