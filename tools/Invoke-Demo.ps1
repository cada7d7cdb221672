# The main job, on the bladder trial.
$ErrorActionPreference = 'Stop'
. "$PSScriptRoot/Common.ps1"
Import-Module $Manifest
$demo = Join-Path $Artifacts demo
Reset-Folder $demo

$data = Import-RecurrentData -LiteralPath (Join-Path $ModulePath samples bladder.csv) -TimeUnit Month
$fit = $data | Invoke-Wang2001 -Covariate treatment, number, size
$data, $fit | Out-Host
$fit | Get-RecurrentCoefficient | Export-Csv -LiteralPath (Join-Path $demo coefficients.csv)
$usual = $data | Invoke-AndersenGill -Covariate treatment, number, size
$fit, $usual | Export-RecurrentReport -LiteralPath (Join-Path $demo report.html) -Title 'Bladder tumour recurrence'
Get-ChildItem -LiteralPath $demo | ForEach-Object { "Wrote $([IO.Path]::GetRelativePath($PWD, $_))" }
