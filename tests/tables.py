"""Readings tables from text in which | ends a row."""

from noise_desk.core.exposure.day import daily_level
from noise_desk.core.law.setting import Setting
from noise_desk.readers.table.account import Answers
from noise_desk.readers.table.reading import account_of, sheets_of


def account_for(content, answers=None):
    content = content.replace("|", "\n").encode() if isinstance(content, str) else content
    return account_of(sheets_of(content), "table", answers or Answers())


def levels_of(account):
    return [daily_level(each, Setting(instruments=account.instruments)) for each in account.workplaces]
