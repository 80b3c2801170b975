"""The day before the law: rule sets, verdicts, duties and protectors."""
