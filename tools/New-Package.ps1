# Packs the last build for Install-PSResource.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

$folder = Join-Path $Artifacts package
Reset-Folder $folder
$package = Compress-PSResource -Path $ModulePath -DestinationPath $folder -PassThru
"Wrote $([IO.Path]::GetRelativePath($PWD, $package))"
