import gettext
import re
import runpy
from pathlib import Path

import pytest

from noise_desk.core.findings import Topic
from noise_desk.resources import resource
from noise_desk.wording.findings import SENTENCES
from noise_desk.wording.language import language
from noise_desk.wording.names import NAMES
from noise_desk.wording.symbols import Verbatim, as_markup

TRANSLATE = runpy.run_path(Path(__file__).parents[1] / "packaging" / "translate.py")


def test_every_text_is_in_the_compiled_german_catalogue_with_its_placeholders():
    with resource("locale", "de", "LC_MESSAGES", "noise_desk.mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    written = TRANSLATE["read_catalogue"]()
    assert [entry.id for entry in written if entry.id] == TRANSLATE["messages_in_source"]()
    for entry in (entry for entry in written if entry.id):
        forms = (
            [compiled.ngettext(*entry.id, n) for n in (1, 2)] if entry.pluralizable else [compiled.gettext(entry.id)]
        )
        assert forms == list(entry.string if entry.pluralizable else [entry.string])
        for form, english in zip(forms, entry.id if entry.pluralizable else [entry.id], strict=True):
            assert set(re.findall(r"{\w+}", form)) == set(re.findall(r"{\w+}", english))


def test_every_code_has_its_words():
    assert set(SENTENCES) == set(Topic)
    assert all(set(names) == set(kind) for kind, names in NAMES.items())


@pytest.mark.parametrize(
    ("value", "english", "german"), [(84.25, "84.3", "84,3"), (-0.04, "0.0", "0,0"), (None, "–", "–")]
)
def test_numbers_are_rounded_half_up_in_the_languages_notation(value, english, german):
    assert (language("en").number(value), language("de").number(value)) == (english, german)


def test_symbols_get_subscripts_but_a_users_text_stays_as_it_is():
    assert as_markup("LAeq <b>") == "L<sub>Aeq</sub> &lt;b&gt;"
    assert as_markup(Verbatim("Hall u2 & <b>")) == "Hall u2 &amp; &lt;b&gt;"
