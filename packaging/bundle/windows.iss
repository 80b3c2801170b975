; The Windows installer, for Inno Setup 6.3 or newer. THIS RECIPE HAS NOT BEEN RUN.
;   py packaging\start.py bundle
;   iscc /DVersion=1.0.0 packaging\bundle\windows.iss

#ifndef Version
  #error Name the version that "noise-desk --version" prints, as in /DVersion=1.0.0
#endif
#define Window "{app}\noise-desk-window.exe"

[Setup]
; The id stays the same in every version, so that a newer one replaces the older.
AppId=NoiseDesk
AppName=Noise Desk
AppVersion={#Version}
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=noise-desk-{#Version}-setup
SetupIconFile=build\icon.ico
UninstallDisplayIcon={#Window}
DefaultDirName={autopf}\Noise Desk
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
MinVersion=10.0
ChangesAssociations=yes
SolidCompression=yes
WizardStyle=modern

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
Name: "de"; MessagesFile: "compiler:Languages\German.isl"

[CustomMessages]
en.ProjectType=Noise Desk project
de.ProjectType=Noise-Desk-Projekt

[InstallDelete]
; Libraries of an older version must not mix with the new ones.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\noise-desk\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\Noise Desk"; Filename: "{#Window}"

[Registry]
Root: HKA; Subkey: "Software\Classes\.noisedesk"; ValueType: string; ValueData: "NoiseDesk.Project"; Flags: uninsdeletevalue uninsdeletekeyifempty
Root: HKA; Subkey: "Software\Classes\NoiseDesk.Project"; ValueType: string; ValueData: "{cm:ProjectType}"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\NoiseDesk.Project\DefaultIcon"; ValueType: string; ValueData: "{#Window},0"
Root: HKA; Subkey: "Software\Classes\NoiseDesk.Project\shell\open\command"; ValueType: string; ValueData: """{#Window}"" ""%1"""

[Run]
Filename: "{#Window}"; Description: "{cm:LaunchProgram,Noise Desk}"; Flags: nowait postinstall skipifsilent
