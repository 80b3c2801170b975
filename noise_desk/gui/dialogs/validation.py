"""Help > Validation"""

from PySide6.QtWidgets import QDialog, QWidget

from noise_desk.core.progress import Progress
from noise_desk.document.validation import validation_blocks, validation_document
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.prompts import file_to_save, guarded, run
from noise_desk.project.safe_write import write_safely
from noise_desk.validation.run import Validation, validate
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim, as_markup
from noise_desk.writers.export import as_pdf


class ValidationDialog(QDialog):
    def __init__(self, parent: QWidget, lang: Language, validation: Validation) -> None:
        super().__init__(parent)
        self._lang, self._validation = lang, validation
        self.setWindowTitle(lang.say("Validation"))
        view, self._written = BlockView(lang), widgets.hint("")
        view.show_blocks(validation_blocks(validation, lang))
        record = widgets.scrolling(widgets.column(view, None, margin=theme.GAP))
        record.setAccessibleName(lang.say("Validation"))
        save = widgets.button(lang.say("Save as PDF") + " …", self._save)
        close = widgets.button(lang.say("Close"), self.accept)
        self.setLayout(widgets.column((record, 1), widgets.row((self._written, 1), save, close), margin=theme.GAP))
        self.resize(900, 640)

    def _save(self) -> None:
        lang, title = self._lang, self._lang.say("Validation")

        def work(progress: Progress) -> bytes:
            return as_pdf(validation_document(self._validation, lang), progress)

        with guarded(self, lang):
            path = file_to_save(self, title, f"Noise Desk {title}", ".pdf", "export")
            write_safely(path, with_progress(self, lang, lang.say("Writing the protocol …"), work))
            self._written.setText(as_markup(Verbatim(lang.say("Written: {path}", path=path))))


def show_validation(parent: QWidget, lang: Language) -> None:
    run(ValidationDialog(parent, lang, with_progress(parent, lang, lang.say("Calculating …"), validate)))
