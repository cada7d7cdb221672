# Packs the last build for Install-PSResource.
param([string] $Folder = "$PSScriptRoot/../artifacts/package")
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"

if (-not (Get-Command Compress-PSResource -ErrorAction Ignore)) {
    throw 'Packaging needs Compress-PSResource, which comes with PowerShell 7.4.10 and later. ' +
        'Run: dotnet dnx -y PowerShell@7.6.10 ./build.ps1 Package'
}

# Compress-PSResource reads its paths as wildcards, so it works on a copy, away from any brackets in ours.
$stage = [IO.Directory]::CreateTempSubdirectory('RecurrentPS').FullName
try {
    Copy-Item -LiteralPath $ModulePath -Destination $stage -Recurse
    $packed = Compress-PSResource -Path (Join-Path $stage RecurrentPS) -DestinationPath $stage -PassThru
    Reset-Folder $Folder
    $package = Join-Path $Folder $packed.Name
    [IO.File]::Move($packed.FullName, $package)
}
finally { Remove-Item -LiteralPath $stage -Recurse -Force }
"Wrote $([IO.Path]::GetRelativePath($PWD, $package))"
