#Requires -Version 7.4
<#
.SYNOPSIS
Builds, tests, measures and packages RecurrentPS. It needs only the .NET SDK 10.
.PARAMETER Task
Build      leaves the module in artifacts/module/RecurrentPS.
Demo       reports on a fleet and fits a trial, into artifacts/demo.
Test       runs every check and test.
Coverage   measures bias and interval coverage on simulated studies.
Benchmark  times the cmdlets, beside whichever R packages are installed.
Package    writes artifacts/package/RecurrentPS.<version>.nupkg.
Install    copies the module to -Destination.
.PARAMETER Destination
For Install: a folder of modules. By default it is the current user's.
.PARAMETER Part
For Benchmark: any of Startup, Peers, Pairs, Growth, Memory, Threads and Kernels.
For Coverage: any of the names in tests/Coverage/Parts. By default, all.
.EXAMPLE
dotnet dnx -y PowerShell@7.6.10 ./build.ps1 Demo
#>
param(
    [string[]] $Task = 'Build',
    [string] $Destination,
    [string[]] $Part = @()
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/tools/Common.ps1"

# From another shell, a list arrives as one string.
$tasks = $Task -split ','
$known = 'Build', 'Demo', 'Test', 'Coverage', 'Benchmark', 'Package', 'Install'
foreach ($name in $tasks.Where({ $_ -notin $known })) {
    throw "There is no task '$name'. The tasks are: $($known -join ', ')."
}

if ($tasks -notcontains 'Test') { & "$PSScriptRoot/tools/Build-Module.ps1" }
switch ($tasks | Sort-Object { $_ -ne 'Test' } -Stable) {
    'Test' {
        & "$PSScriptRoot/tools/Invoke-Checks.ps1"
        if ($LASTEXITCODE) { exit 1 }
    }
    'Demo' { Invoke-InNewProcess "$PSScriptRoot/tools/Invoke-Demo.ps1" }
    'Coverage' {
        Invoke-InNewProcess "$PSScriptRoot/tests/Coverage/Measure-Coverage.ps1" @(if ($Part) { $Part -join ',' })
    }
    'Benchmark' { & "$PSScriptRoot/tests/RecurrentPS.Benchmarks/Invoke-Benchmark.ps1" -Part @($Part -split ',' -ne '') }
    'Package' { Invoke-InNewProcess "$PSScriptRoot/tools/New-Package.ps1" }
    'Install' { & "$PSScriptRoot/tools/Install-Build.ps1" -Destination $Destination }
}
