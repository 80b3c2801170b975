"""Makes sure that the Windows folder needs no library but its own and those of Windows 10.

Running it proves too little: Wine, and any computer that builds programs, has more than a new Windows.
"""

from collections.abc import Iterable
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports

_OF_WINDOWS = """
advapi32 authz bcrypt bcryptprimitives comctl32 comdlg32 crypt32 d3d9 d3d11 d3d12 dwmapi dwrite dxgi gdi32 icuuc imm32
iphlpapi kernel32 mpr mscms msvcrt netapi32 ntdll ole32 oleaut32 rpcrt4 setupapi shcore shell32 shlwapi ucrtbase
uiautomationcore user32 userenv uxtheme version winmm winspool ws2_32 wtsapi32
"""


def is_part_of_windows(name: str) -> bool:
    stem = PurePath(name).stem.lower()
    return stem.startswith("api-ms-win-") or stem in _OF_WINDOWS.split()


def check_complete(sources: Iterable[str]) -> None:
    imports = {PurePath(source).name.lower(): get_imports(source) for source in sources}
    missing = {
        f"{name} (for {binary})"
        for binary, needed in imports.items()
        for name, _ in needed
        if name.lower() not in imports and not is_part_of_windows(name)
    }
    if missing:
        raise SystemExit(f"Neither bundled nor known as part of Windows 10: {', '.join(sorted(missing))}")
