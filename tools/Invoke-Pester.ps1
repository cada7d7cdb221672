# Fetches Pester, and runs the module's tests on the last build.
param([string] $Name = '*', [string] $CountsFile)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/Common.ps1"

$pester = dotnet msbuild (Join-Path $PSScriptRoot Pester.proj) -target:Restore -verbosity:quiet -getProperty:PesterFolder
Import-Module (Join-Path $pester tools Pester.psd1)

$configuration = New-PesterConfiguration
$configuration.Run.Path = (Get-ChildItem -LiteralPath (Join-Path $Root tests Module) -Filter "$Name.Tests.ps1").FullName.ForEach({ [WildcardPattern]::Escape($_) })
$configuration.Run.PassThru = $true
$run = Invoke-Pester -Configuration $configuration

$failed = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
if ($CountsFile) { @{ Passed = $run.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $CountsFile }
exit [int] ($failed -gt 0 -or $run.PassedCount -eq 0)
