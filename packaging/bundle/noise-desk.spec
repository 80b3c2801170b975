# PyInstaller's recipe. `python3 packaging/start.py bundle` runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.insert(0, SPECPATH)
import notices
import trimming
import windows_libraries

root = Path(SPECPATH).parents[1]
weights = ("Regular", "Semibold", "Bold")  # the PDF stresses with the second, the window with the third
analysis = Analysis(
    [str(root / "noise_desk" / "__main__.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "noise_desk/_resources"),
        (str(root / "docs"), "noise_desk/_resources/docs"),
        *collect_data_files("font_source_sans_pro", includes=[f"**/*-{weight}.ttf" for weight in weights]),
        *collect_data_files("lucide", includes=["lucide.zip"]),
    ],
    # These are imported, or looked for, by name.
    hiddenimports=[*collect_submodules("noise_desk"), "PySide6.QtOpenGL", "PySide6.QtSvg", "lucide", "_rl_accel"],
    excludes=trimming.UNUSED_MODULES,
)
binaries, datas = trimming.trimmed(analysis.binaries, analysis.datas)
archive = PYZ(analysis.pure)

common = {"exclude_binaries": True, "upx": False}
if sys.platform == "win32":
    windows_libraries.check_complete(source for _, source, _ in binaries)
    common["icon"] = str(root / "build" / "icon.ico")
programs = [EXE(archive, analysis.scripts, name="noise-desk", console=True, **common)]
if sys.platform == "win32":
    programs.append(EXE(archive, analysis.scripts, name="noise-desk-window", console=False, **common))
folder = COLLECT(*programs, binaries, datas, name="noise-desk", upx=False)
notices.write(Path(folder.name) / notices.FILE_NAME, [source for _, source, _ in (*analysis.pure, *binaries, *datas)])
