# Runs the scripts in Parts on seeded simulated studies. Each prints a table of how its answers compare with the truth.
param([string[]] $Part = @(), [int] $Studies = 1000, [int] $Subjects = 400, [int] $FirstSeed = 1)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/../../tools/Common.ps1"
. "$PSScriptRoot/Tally.ps1"
Import-Module $Manifest

$known = (Get-ChildItem -LiteralPath "$PSScriptRoot/Parts" -Filter *.ps1).BaseName
$chosen = @($Part -split ',' -ne '')
foreach ($name in $chosen.Where({ $_ -notin $known })) {
    throw "There is no part '$name'. The parts are: $($known -join ', ')."
}

foreach ($name in $known.Where({ -not $chosen -or $_ -in $chosen })) {
    "`n## $name`n"
    & "$PSScriptRoot/Parts/$name.ps1" -Seeds ($FirstSeed..($FirstSeed + $Studies - 1)) -Subjects $Subjects
}
