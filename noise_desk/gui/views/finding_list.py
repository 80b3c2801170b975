"""Findings, each a link to the input that it is about."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QLabel

from noise_desk.core.findings import Finding, Severity
from noise_desk.document import cells
from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme, widgets
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import as_markup

_MOST_FINDINGS = 40


class WrappedText(QLabel):
    """Only its height for the panel's width counts. QLabel's own hints set the text at many widths, on every edit."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._measured: tuple[str, QFont] | None = None
        self._heights: dict[int, int] = {}

    def heightForWidth(self, width: int) -> int:
        if self._measured != (content := (self.text(), self.font())):
            self._measured, self._heights = content, {}
        if width not in self._heights:
            self._heights[width] = super().heightForWidth(width)
        return self._heights[width]

    def sizeHint(self) -> QSize:
        return QSize(1, 1)

    def minimumSizeHint(self) -> QSize:
        return QSize(1, 1)


class FindingList(WrappedText):
    followed = Signal(str, object)  # a record's id, and a field's name or None

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.lang = lang
        self._shown_findings: Sequence[Finding] = ()
        widgets.link_label(lang.say("Open points"), self._follow, self)

    def _follow(self, link: str) -> None:
        finding = self._shown_findings[int(link)]
        self.followed.emit(finding.record_id, finding.field_name)

    def show_findings(self, findings: Sequence[Finding], texts: Sequence[str]) -> None:
        self._shown_findings, lang = findings, self.lang
        points: list[str] = []
        notes: list[str] = []
        for place, (finding, text) in enumerate(zip(findings[:_MOST_FINDINGS], texts, strict=False)):
            is_note = finding.severity is Severity.INFO
            colour = theme.ink(Tone.MUTED if is_note else Tone.PLAIN).name()
            tag, link = ("a", f'href="{place}"') if finding.record_id else ("span", "")
            arrow = f'&nbsp;<span style="color:{theme.accent().name()}">→</span>' * bool(link)
            body = f'<{tag} {link} style="color:{colour}; text-decoration:none">{as_markup(text)}{arrow}</{tag}>'
            mark = theme.sign(cells.SEVERITY_TONES[finding.severity])
            (notes if is_note else points).append(f'<tr><td width="20">{mark}</td><td>{body}</td></tr>')
        parts = [
            _listed(lang.say("Open points"), points) or f"<p>{theme.sign(Tone.GOOD)} {lang.say('No open points.')}</p>"
        ]
        parts.append(_listed(lang.say("Notes"), notes))
        if (rest := len(findings) - _MOST_FINDINGS) > 0:
            parts.append(lang.say("{count} more stand in the protocol.", count=rest))
        self.setText("".join(parts))


def _listed(title: str, rows: Sequence[str]) -> str:
    heading = f'<p style="margin-top:{theme.GAP}px; margin-bottom:0"><b>{title}</b></p>'
    return f'{heading}<table cellspacing="0" cellpadding="1">{"".join(rows)}</table>' * bool(rows)
