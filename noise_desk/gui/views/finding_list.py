"""Findings, each a link to the input that it is about."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QLabel

from noise_desk.core.findings import Finding, Severity
from noise_desk.document import cells
from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import as_markup

_MARKS = {Severity.ERROR: "▲", Severity.WARNING: "△", Severity.INFO: "i"}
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
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.setAccessibleName(lang.say("Open points"))
        self.linkActivated.connect(self._follow)

    def _follow(self, link: str) -> None:
        finding = self._shown_findings[int(link)]
        self.followed.emit(finding.record_id, finding.field_name)

    def show_findings(self, findings: Sequence[Finding], texts: Sequence[str]) -> None:
        self._shown_findings, rows = findings, []
        for place, (finding, text) in enumerate(zip(findings[:_MOST_FINDINGS], texts, strict=False)):
            colour = theme.ink(Tone.MUTED if finding.severity is Severity.INFO else Tone.PLAIN).name()
            tag, link = ("a", f'href="{place}"') if finding.record_id else ("span", "")
            arrow = f' <span style="color:{theme.accent().name()}">→</span>' * bool(link)
            mark = theme.coloured(_MARKS[finding.severity], cells.SEVERITY_TONES[finding.severity], True)
            body = f'<{tag} {link} style="color:{colour}; text-decoration:none">{as_markup(text)}{arrow}</{tag}>'
            rows.append(f'<tr><td width="14" align="center">{mark}</td><td>{body}</td></tr>')
        if (rest := len(findings) - _MOST_FINDINGS) > 0:
            rows.append(
                f"<tr><td></td><td>{self.lang.say('{count} more stand in the protocol.', count=rest)}</td></tr>"
            )
        title = self.lang.say("Open points") if rows else self.lang.say("Nothing is open.")
        self.setText(f'<b>{title}</b><table cellspacing="0" cellpadding="2">{"".join(rows)}</table>')
