# Fetches Pester, and runs the module's tests on the last build.
param([string] $Name = '*', [string] $CountsFile)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/Common.ps1"

$project = Join-Path $PSScriptRoot Pester.proj
$pester = dotnet msbuild $project -target:Restore -verbosity:quiet -getProperty:PesterFolder
Import-Module (Join-Path $pester tools Pester.psd1)

$configuration = New-PesterConfiguration
$files = Get-ChildItem -LiteralPath (Join-Path $Root tests Module) -Filter "$Name.Tests.ps1"
$configuration.Run.Path = $files.FullName.ForEach({ [WildcardPattern]::Escape($_) })
$configuration.Run.PassThru = $true
$run = Invoke-Pester -Configuration $configuration

$failed = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
if ($CountsFile) {
    @{ Passed = $run.PassedCount; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $CountsFile
}
exit [int] ($failed -gt 0 -or $run.PassedCount -eq 0)
