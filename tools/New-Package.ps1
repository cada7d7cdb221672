# Packs the last build for Install-PSResource.
param([string] $Folder = "$PSScriptRoot/../artifacts/package")
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

Reset-Folder $Folder
$package = Compress-PSResource -Path $ModulePath -DestinationPath $Folder -PassThru
"Wrote $([IO.Path]::GetRelativePath($PWD, $package))"
