"""Results as JSON: unrounded, null for what cannot be stated, with keys and codes that no language changes."""

import datetime
import json
from collections.abc import Iterable
from itertools import repeat
from typing import Any

import msgspec

from noise_desk.core.advice.levers import Levers, levers_of
from noise_desk.core.advice.outlook import goals_of
from noise_desk.core.exposure.accuracy import AccuracyClass
from noise_desk.core.exposure.coverage import Coverage, coverage_for
from noise_desk.core.findings import Finding
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.comparison import Band, check_bands, compare_series
from noise_desk.core.law.rules import Action, Standing
from noise_desk.core.law.week import WeekResult
from noise_desk.core.site.census import band_of
from noise_desk.core.site.forecast import Forecast, people_getting_under
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.ranking import NoiseSource, check_people
from noise_desk.core.statistics.gain import Gain
from noise_desk.core.statistics.levels import Series
from noise_desk.document.sections.measures import programme_finding_texts
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.readers.table.left_out import reason_text
from noise_desk.readers.table.reading import Account
from noise_desk.wording.findings import finding_texts, sentence
from noise_desk.wording.language import Language, language

Json = dict[str, Any]


def dumped(content: Json) -> str:
    # Given an indent, json.dumps falls back to Python, and a large site takes five times as long.
    return msgspec.json.format(json.dumps(content, ensure_ascii=False, allow_nan=False), indent=2)


def _by_action(values: Any) -> Json:
    return {f"{action}_action": value for action, value in values.items()}


def methods_json(bands: Iterable[Band], coverage: Coverage | None) -> Json:
    return {
        band.method.id: {
            "lower": band.bounds.lower_db if band.bounds else None,
            "upper": band.bounds.upper_db if band.bounds else None,
            "confidence": band.confidence,
            "coverage": coverage.of(band.method.id, band.confidence) if coverage else None,
            "verdicts": _by_action(band.verdicts),
            "reason": band.obstacle,
        }
        for band in bands
    }


def findings_json(findings: Iterable[Finding], texts: Iterable[str]) -> list[Json]:
    return [
        {"code": finding.code, "severity": finding.severity, "text": text}
        for finding, text in zip(findings, texts, strict=True)
    ]


def notes_json(notes: Iterable[Finding], lang: Language) -> list[Json]:
    notes = tuple(notes)
    return findings_json(notes, (sentence(note, lang) for note in notes))


def series_json(series: Series, confidence: float | None, accuracy_class: AccuracyClass | None, lang: Language) -> Json:
    bands = compare_series(series, confidence, accuracy_class)
    return {
        "n": series.n,
        "leq": series.leq_db,
        "s": series.s_db,
        "methods": methods_json(bands, Coverage(series) if series.n > 1 else None),
        "findings": notes_json(check_bands(bands), lang),
    }


def project_json(project: Project, account: Account, lang: Language) -> Json:
    results = Results()
    programme = results.of_programme(project, datetime.date.today()) if project.measures else None
    has_forecast = programme and programme.forecast_measures
    forecasts = [_forecast(each) for each in programme.forecasts] if programme and has_forecast else repeat(None)
    return {
        "edition": project.edition,
        "rules": project.rules,
        "workplaces": [
            _workplace(result, account.notes, lang) | {"forecast": forecast}
            for result, forecast in zip(results.of_all(project), forecasts, strict=False)
        ],
        "programme": _programme(programme, lang) if programme else None,
        "activities": [_activity(each) for each in results.of_site(project).sources if each.is_activity],
        "weeks": [_week(results.of_week(project, week), lang) for week in project.weeks],
    } | ({"import": _import(account, lang)} if account.ledgers else {})


def _forecast(forecast: Forecast) -> Json:
    return {"lex_8h": forecast.lex_db, "band": band_of(forecast.then) if forecast.then else None}


def gain_json(gain: Gain) -> Json:
    return {
        "gain": gain.gain_db,
        "lower": gain.lower_db,
        "upper": gain.upper_db,
        "shown": gain.is_shown,
        "dof": gain.dof,
    }


def _programme(programme: Programme, lang: Language) -> Json:
    return {
        "measures": [
            {
                "name": each.name,
                "kind": each.kind,
                "state": each.state,
                "due": each.due and each.due.isoformat(),
                "overdue": each.is_overdue(programme.today),
                "in_forecast": each.is_in_forecast,
            }
            for each in programme.by_priority
        ],
        "people_getting_under": _by_action(
            {action: people_getting_under(programme.forecasts, action)[0] for action in Action}
        ),
        "effects": [
            {
                "activity": each.source.name,
                "measures": [measure.name for measure in each.measures],
                "forecast": each.forecast_db,
                "effect": gain_json(gain) if (gain := each.gain) else None,
            }
            for each in programme.proofs
        ],
        "findings": findings_json(programme.findings, programme_finding_texts(programme, lang)),
    }


def _activity(source: NoiseSource) -> Json:
    place = source.place
    return {
        "name": place.span.name,
        "area": source.area or None,
        "laeq": place.level_db,
        "lcpeak": place.peaks.highest_db,
        "workplaces": [each.workplace.name for each in source.groups],
        "people": source.people,
        "points": source.points,
        "zone": None if place.zone is Standing.NOT_RULED_OUT else place.zone is Standing.APPLIES,
    }


def _import(account: Account, lang: Language) -> Json:
    return {
        "columns": [
            {
                "sheet": ledger.sheet.name or None,
                "column": column.letter,
                "title": column.title,
                "meaning": column.meaning.code,
            }
            for ledger in account.ledgers
            for block in ledger.blocks
            for column in block.columns
            if column.role and not column.stands_in and not ledger.reason
        ],
        "left_out": [
            {
                "place": each.place(language("en")),
                "text": each.text,
                "reason": each.reason,
                "explanation": f"{each.place(lang)}: {reason_text(each.reason, lang)}",
            }
            for each in account.left_out
        ],
    }


def _workplace(result: Assessment, notes: Iterable[Finding], lang: Language) -> Json:
    budget, decision, accuracy_class = result.budget, result.decision, result.accuracy.accuracy_class
    levers = levers_of(result)
    return {
        "name": result.workplace.name,
        "area": result.workplace.area or None,
        "people": result.headcount,
        "review_date": result.workplace.review_date and result.workplace.review_date.isoformat(),
        "band": band_of(result),
        "strategy": result.workplace.strategy,
        "lex_8h": result.day.lex_db,
        "u": budget.u_db if budget else None,
        "U": budget.expanded_db if budget else None,
        "U_shared_instrument": budget.shared_expanded_db if budget else None,
        "upper_95": result.upper_95_db,
        "lcpeak": decision.peaks.highest_db,
        "accuracy_class": accuracy_class.number if accuracy_class else None,
        "verdicts": _by_action(decision.verdicts),
        **_dose(result),
        "ratings": [
            {
                "name": each.place.span.name,
                "category": each.category,
                "k_i": each.impulse_db,
                "k_t": each.tone_db,
                "l_r": each.level_db,
                "limit": each.limit_db,
                "verdict": each.verdict,
                "bounds": {
                    band.method.id: [band.bounds.lower_db, band.bounds.upper_db] for band in each.bands if band.bounds
                },
            }
            for each in result.ratings
        ],
        "governing_method": "dose" if result.dose else decision.governing.method.id,
        "methods": methods_json(result.bands, coverage_for(result.day)),
        "same_footing": methods_json(result.on_same_footing(), coverage_for(result.day)),
        "duties": [
            {
                "duty": each.duty.kind,
                "standing": each.standing,
                "source": each.duty.source,
                "replaced_by": each.duty.replaced_by if each.is_replaced else None,
            }
            for each in result.duties
        ],
        "limit": _limit(result),
        "people_at_risk": [{"group": group, "source": source} for group, source in result.risk_groups.items()],
        "studies": {name.removesuffix("_u_db"): supply.name for name, supply in result.supplies.items()},
        "tasks": _tasks(result, levers),
        "points": levers.points if levers else None,
        "reduction": _by_action(levers.reduction_db) if levers else None,
        "protection": _protection(result),
        "goals": _goals(result),
        "campaign": _campaign(result),
        "findings": findings_json(result.findings, finding_texts(result, lang))
        + notes_json((*notes, *(check_people(result) if result.day.tasks else ())), lang),
    }


def _dose(result: Assessment) -> Json:
    if (dose := result.dose) is None:
        return {"dose": None, "twa": None}
    keys, worn = {"action": Action.LOWER, "limit": Action.UPPER}, result.under_protector
    return {
        "dose": {key: dose.percents[action] for key, action in keys.items()},
        "twa": {key: dose.twa_db(action) for key, action in keys.items()},
        "twa_at_ear": {"full": worn.twa_db, "halved": worn.halved_twa_db, "enough": worn.is_enough} if worn else None,
    }


def _limit(result: Assessment) -> Json:
    rules = result.setting.rule_set
    return {
        "lex_8h": rules.limit_at_ear_db,
        "lcpeak": None if rules.dose else rules.peak_limit_at_ear_db,
        "source": rules.limit_source,
        "attenuation_needed": result.limit.needed_db,
        "peak_attenuation_needed": result.limit.peak_needed_db,
    }


def _tasks(result: Assessment, levers: Levers | None) -> list[Json]:
    by_task = {each.span.id: each for each in levers.spans} if levers else {}
    tasks = []
    for each, place in zip(result.day.tasks, result.places, strict=False):
        own = by_task.get(each.task.id)
        tasks.append(
            {
                "name": each.task.name,
                "hours": each.duration_h,
                "n": len(each.samples),
                "laeq": each.level_db,
                "share": each.share,
                "zone": place.zone,
                "points": own.points if own else None,
                "longest_hours": _by_action({key: lever.longest_h for key, lever in own.by_action.items()})
                if own
                else None,
                "reduction": _by_action({key: lever.reduction_db for key, lever in own.by_action.items()})
                if own
                else None,
            }
        )
    return tasks


def _protection(result: Assessment) -> Json | None:
    if (found := result.protection) is None:
        return None
    return {
        "lex_8h_at_ear": found.lex_at_ear_db,
        "lcpeak_at_ear": found.peak_at_ear_db,
        "rating": found.rating,
        "parts": [
            {
                "name": each.span.name,
                "protector": each.protector.name if each.protector else None,
                "method": each.method,
                "allowance": each.allowance_db,
                "laeq_at_ear": each.at_ear_db,
                "lcpeak_at_ear": each.peak_at_ear_db,
                "rating": each.rating,
            }
            for each in found.spans
        ],
    }


def _goals(result: Assessment) -> list[Json]:
    return [
        {
            "aim": goal.aim,
            "target": goal.target,
            "routes": [
                {
                    "remedies": route.remedies,
                    "more_readings": None
                    if route.added is None
                    else [{"task": task.name if task else None, "count": count} for task, count in route.added],
                }
                for route in goal.routes
            ],
            "outcome": goal.outcome,
            "method": goal.method.id if goal.method else None,
        }
        for goal in goals_of(result)
    ]


def _campaign(result: Assessment) -> Json | None:
    if (plan := result.campaign(result.workplace.strategy)) is None:
        return None
    return {"readings": plan.readings, "workers": plan.workers, "total_hours": plan.total_h}


def _week(result: WeekResult, lang: Language) -> Json:
    return {
        "name": result.week.name,
        "lex_40h": result.lex_db,
        "U": result.expanded_u_db,
        "condition": result.condition,
        "findings": findings_json(result.findings, finding_texts(result, lang)),
    }
