"""Findings at the input that they concern."""

from collections.abc import Iterable
from typing import Any

from noise_desk.core.exposure.screening import screen
from noise_desk.core.findings import Finding, Severity
from noise_desk.core.lab.studies import Study
from noise_desk.core.records import Record, by_id
from noise_desk.document.cells import SEVERITY_TONES
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.keyed_rows import Role
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language


def open_findings(desk: Desk, address: Address) -> list[Finding]:
    """Of the workplace, week or study that the address lies in."""
    found: Iterable[Finding] = ()
    if (
        address
        and (workplace := by_id(desk.project.workplaces, address[0][1]))
        and (result := desk.result_of(workplace))
    ):
        found = result.findings
    elif address and (activity := desk.project.activities_by_id.get(address[0][1])):
        found = desk.results.of_activity(desk.project, activity).findings
    elif address and (week := by_id(desk.project.weeks, address[0][1])):
        found = desk.results.of_week(desk.project, week).findings
    elif isinstance(study := tree.get(desk.project, address[:1]), Study) and (report := desk.report_of(study)):
        found = report.findings
    return [finding for finding in found if finding.severity is not Severity.INFO]


def finding_at(record: Record, field_name: str, findings: Iterable[Finding]) -> Finding | None:
    for finding in (*screen(record), *findings):
        if finding.record_id == record.id and finding.field_name == field_name:
            return finding
    return None


def marked(finding: Finding | None, text: str, lang: Language) -> dict[int, Any]:
    """How a table's cell looks that has this finding."""
    if finding is None:
        return {}
    tone, cause = SEVERITY_TONES[finding.severity], sentence(finding, lang)
    return {
        Role.DisplayRole: text,
        Role.DecorationRole: theme.picture(theme.TONE_ICONS[tone], theme.ink(tone), theme.ICON_SIZE - 2),
        Role.ForegroundRole: theme.ink(tone),
        Role.BackgroundRole: theme.wash(tone),
        Role.ToolTipRole: widgets.tip(cause),
        Role.StatusTipRole: cause,
        Role.AccessibleDescriptionRole: cause,
    }
