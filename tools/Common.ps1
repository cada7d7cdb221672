# Paths and helpers that the build, test and benchmark scripts share.
$Root = Split-Path $PSScriptRoot
$Artifacts = Join-Path $Root artifacts
$ModulePath = Join-Path $Artifacts module RecurrentPS
# Import-Module finds a folder only by wildcards, so it would miss one with brackets in its path.
$Manifest = Join-Path $ModulePath RecurrentPS.psd1
$env:MSBUILDDISABLENODEREUSE = '1'

function Get-ModuleVersion {
    ([xml] (Get-Content -Raw -LiteralPath (Join-Path $Root Directory.Build.props))).Project.PropertyGroup.Version
}

function Reset-Folder([string] $Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($Path)
}

# A process never lets go of a binary module, so whatever imports ours runs in one of its own.
function Invoke-InNewProcess([string] $Script, [string[]] $ArgumentList = @()) {
    $isHosted = [IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet'
    $hosted = @(if ($isHosted) { Join-Path $PSHOME pwsh.dll })
    & ([Environment]::ProcessPath) @hosted -NoProfile -NonInteractive -File $Script @ArgumentList
}
