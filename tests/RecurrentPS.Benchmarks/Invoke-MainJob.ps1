# A user's whole script, which the benchmark times from outside.
param([string] $Manifest, [string] $Study, [string] $Output)
Import-Module $Manifest
$data = Import-RecurrentData -LiteralPath $Study
$fit = $data | Invoke-Wang2001 arm, score, site
$fit | Get-RecurrentCoefficient | Export-Csv -LiteralPath $Output
