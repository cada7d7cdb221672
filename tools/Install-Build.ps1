# Copies the last build into a folder of modules, beside any other versions there.
param([string] $Destination)
. "$PSScriptRoot/Common.ps1"

if (-not $Destination) {
    $Destination = $IsWindows ?
        (Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules) :
        (Join-Path ($env:XDG_DATA_HOME ? $env:XDG_DATA_HOME : (Join-Path $HOME .local share)) powershell Modules)
}
$Destination = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination)
$target = Join-Path $Destination RecurrentPS (Get-ModuleVersion)

# The old copy steps aside only once the new one is whole.
$staged, $retired = "$target.new", "$target.old"
Reset-Folder $staged
Get-ChildItem -LiteralPath $ModulePath | Copy-Item -Destination $staged -Recurse
if (Test-Path -LiteralPath $retired) { Remove-Item -LiteralPath $retired -Recurse -Force }
if (Test-Path -LiteralPath $target) { [IO.Directory]::Move($target, $retired) }
[IO.Directory]::Move($staged, $target)
if (Test-Path -LiteralPath $retired) { Remove-Item -LiteralPath $retired -Recurse -Force }

$onPath = $env:PSModulePath.Split([IO.Path]::PathSeparator).TrimEnd('\', '/') -contains $Destination.TrimEnd('\', '/')
Write-Host "Installed to $target"
$quotedManifest = "'$((Join-Path $target RecurrentPS.psd1).Replace("'", "''"))'"
Write-Host "In a new session, load it with: Import-Module $($onPath ? 'RecurrentPS' : $quotedManifest)"
