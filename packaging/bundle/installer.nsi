; The Windows installer: for one user, without administrator's rights. pack_windows.py runs this recipe.
Target ${TARGET}
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor ${COMPRESSOR}
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

; These stay the same in every version, so that a newer one finds the older.
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\NoiseDesk"
!define FILE_TYPE "NoiseDesk.Project"
!define WINDOW "$INSTDIR\noise-desk-window.exe"

; Exit statuses, beyond NSIS's 1 (cancelled) and 2 (failed).
!define IS_RUNNING 3
!define IS_PROTECTED 4
!define IS_FOREIGN 5
!define IS_TOO_OLD 6

Name "Noise Desk"
BrandingText "Noise Desk ${VERSION}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\Noise Desk"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

Var Installed ; the folder of the version that is there already, if one is

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipOnUpgrade
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE CheckFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Removing)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; The language of Windows decides. The first is for all others.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE German

!macro Text name english german
    LangString ${name} ${LANG_ENGLISH} "${english}"
    LangString ${name} ${LANG_GERMAN} "${german}"
!macroend
!insertmacro Text Welcome \
    "This installs Noise Desk ${VERSION} for you alone. It needs no administrator's rights.$\n$\nA version that is already installed is replaced. Your projects and settings stay." \
    "Noise Desk ${VERSION} wird nur für Sie installiert. Administratorrechte sind nicht nötig.$\n$\nEine schon installierte Version wird ersetzt. Ihre Projekte und Einstellungen bleiben erhalten."
!insertmacro Text Finished \
    "Noise Desk is in the start menu. A double click on a project opens it too." \
    "Noise Desk steht im Startmenü. Auch ein Doppelklick auf ein Projekt öffnet es."
!insertmacro Text Removing \
    "Noise Desk will be removed. Your projects and settings stay." \
    "Noise Desk wird entfernt. Ihre Projekte und Einstellungen bleiben erhalten."
!insertmacro Text ProjectType "Noise Desk project" "Noise-Desk-Projekt"
!insertmacro Text Running \
    "Noise Desk is still open. Save your work and close it." \
    "Noise Desk ist noch geöffnet. Speichern Sie Ihre Arbeit und schließen Sie es."
!insertmacro Text Protected \
    "You may not write into this folder. Choose another." \
    "In diesen Ordner dürfen Sie nicht schreiben. Wählen Sie einen anderen."
!insertmacro Text Foreign \
    "This folder holds another program. Choose another folder." \
    "In diesem Ordner liegt ein anderes Programm. Wählen Sie einen anderen Ordner."
!insertmacro Text TooOld \
    "Noise Desk needs Windows 10 or newer, with 64 bits." \
    "Noise Desk braucht Windows 10 oder neuer mit 64 Bit."

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "Noise Desk"
VIAddVersionKey /LANG=0 FileDescription "Noise Desk Setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "The Noise Desk developers"

!macro Refuse text status
    MessageBox MB_OK|MB_ICONEXCLAMATION "${text}" /SD IDOK
    SetErrorLevel ${status}
    Abort
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitFor program
    ${DoWhile} ${FileExists} "${program}"
        ClearErrors
        FileOpen $0 "${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY`
            SetErrorLevel ${IS_RUNNING}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro WaitUntilClosed folder
    !insertmacro WaitFor "${folder}\noise-desk-window.exe"
    !insertmacro WaitFor "${folder}\noise-desk.exe"
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
    ReadEnvStr $0 ProgramW6432 ; which only 64 bits have
    ${IfNot} ${AtLeastWin10}
    ${OrIf} $0 == ""
        !insertmacro Refuse "$(TooOld)" ${IS_TOO_OLD}
    ${EndIf}
    ReadRegStr $Installed HKCU "${ENTRY}" InstallLocation
    ${IfNot} ${FileExists} "$Installed\uninstall.exe"
        StrCpy $Installed ""
    ${EndIf}
FunctionEnd

Function SkipOnUpgrade
    ${If} $Installed != ""
        Abort
    ${EndIf}
FunctionEnd

Function CheckFolder
    ${IfNot} ${FileExists} "$INSTDIR\noise-desk.exe"
        ${If} ${FileExists} "$INSTDIR\_internal\python*.dll"
        ${OrIf} ${FileExists} "$INSTDIR\uninstall.exe"
        ${AndIf} $INSTDIR != $Installed
            !insertmacro Refuse "$(Foreign)" ${IS_FOREIGN}
        ${EndIf}
    ${EndIf}
    CreateDirectory "$INSTDIR"
    ClearErrors
    FileOpen $0 "$INSTDIR\noise-desk.tmp" w
    ${If} ${Errors}
        !insertmacro Refuse "$(Protected)" ${IS_PROTECTED}
    ${EndIf}
    FileClose $0
    Delete "$INSTDIR\noise-desk.tmp"
    SetErrorLevel 0 ; a folder that was refused before no longer counts
FunctionEnd

Section
    Call CheckFolder ; a silent run has no pages
    !insertmacro WaitUntilClosed "$INSTDIR"
    ${If} $Installed != "" ; only its own uninstaller knows its files, and none may mix with the new ones
        !insertmacro WaitUntilClosed "$Installed"
        ExecWait '"$Installed\uninstall.exe" /S _?=$Installed'
        Delete "$Installed\uninstall.exe"
        RMDir "$Installed"
    ${EndIf}

    ; The uninstaller comes first, so that an installation that broke off can be removed.
    SetOutPath "$INSTDIR"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    WriteRegStr HKCU "${ENTRY}" DisplayName "Noise Desk"
    WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${ENTRY}" DisplayIcon "${WINDOW}"
    WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${SIZE_KB}
    WriteRegDWORD HKCU "${ENTRY}" NoModify 1
    WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
    File /r "${FILES}"

    CreateShortcut "$SMPROGRAMS\Noise Desk.lnk" "${WINDOW}"
    WriteRegStr HKCU "Software\Classes\.noisedesk" "" "${FILE_TYPE}"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}" "" "$(ProjectType)"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\DefaultIcon" "" "${WINDOW},0"
    WriteRegStr HKCU "Software\Classes\${FILE_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'
    !insertmacro AnnounceFileTypes
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed "$INSTDIR"
    SetOutPath "$TEMP" ; the current folder cannot be removed
    !include "${REMOVAL}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Noise Desk.lnk"

    ReadRegStr $0 HKCU "Software\Classes\.noisedesk" ""
    ${If} $0 == "${FILE_TYPE}" ; or the user has given it to another program
        DeleteRegKey HKCU "Software\Classes\.noisedesk"
    ${EndIf}
    DeleteRegKey HKCU "Software\Classes\${FILE_TYPE}"
    DeleteRegKey HKCU "${ENTRY}"
    !insertmacro AnnounceFileTypes
SectionEnd
