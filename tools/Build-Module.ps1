# Compiles the source, and lays out the importable module.
. "$PSScriptRoot/Common.ps1"

dotnet build (Join-Path $Root src RecurrentPS) --configuration Release --verbosity quiet --nologo | Out-Host
$compiled = Join-Path $Artifacts bin RecurrentPS release

Reset-Folder $ModulePath
Get-ChildItem -LiteralPath (Join-Path $Root module) | Copy-Item -Destination $ModulePath -Recurse
Copy-Item -LiteralPath (Join-Path $Root LICENSE), (Join-Path $compiled RecurrentPS.dll) -Destination $ModulePath
$dependencies = [IO.Directory]::CreateDirectory((Join-Path $ModulePath deps))
Get-ChildItem -LiteralPath $compiled -Filter *.dll | Where-Object Name -ne RecurrentPS.dll |
    Copy-Item -Destination $dependencies
& "$PSScriptRoot/Add-Precompiled.ps1"

$versioned = (Get-Content -Raw -LiteralPath $Manifest).Replace("'0.0.0'", "'$(Get-ModuleVersion)'")
Set-Content -LiteralPath $Manifest $versioned -NoNewline
Invoke-InNewProcess "$PSScriptRoot/New-Help.ps1" (Join-Path $compiled RecurrentPS.xml)
Write-Host "Built $([IO.Path]::GetRelativePath($PWD, $ModulePath))"
