# Times jobs on one file in this fresh process, and prints the figures as JSON.
param(
    [Parameter(Mandatory)] [string] $Names,
    [Parameter(Mandatory)] [string] $File,
    [int] $Threads = [Environment]::ProcessorCount
)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/../../tools/Common.ps1"
. "$PSScriptRoot/Jobs.ps1"

# The seconds of each of at least this many runs, which together last at least this long.
function Measure-Runs([scriptblock] $Run, [int] $Count = 1, [double] $Seconds = 0) {
    for ($done = $spent = 0; $done -lt $Count -or $spent -lt $Seconds; $done++) {
        $script:result = $null
        $clock = [Diagnostics.Stopwatch]::StartNew()
        $script:result = & $Run
        ($elapsed = $clock.Elapsed.TotalSeconds)
        $spent += $elapsed
    }
}

function Get-Estimates([string] $Name) {
    $estimates = @{}
    switch ($Name) {
        { $_ -in 'Import', 'Select', 'SelectEvents' } { $estimates.Rows = $result.Events + $result.Subjects }
        'Curves' { 100, 200, 300, 400, 500 | ForEach-Object { $estimates["Mean.$_"] = $result[$_ - 1].Estimate } }
        default { $result | Get-RecurrentCoefficient | ForEach-Object { $estimates["$($_.Component).$($_.Term)"] = $_.Estimate } }
    }
    $estimates
}

Import-Module $Manifest
$times = [double[]] (1..500).ForEach({ 9 * $_ / 500 })
$data = $null
$measured = foreach ($name in $Names -split ',') {
    $job = $Jobs[$name]
    $in = $name -eq 'Import' ? $File : ($data ??= $job.Model -eq 'CurrentStatus' ? (Import-Csv -LiteralPath $File) : (Import-RecurrentData -LiteralPath $File))

    # The runtime goes on optimising PowerShell's code and ours for some seconds, so warm runs begin after five.
    $early, $warm = (Measure-Runs $job.Run 2 5), (Measure-Runs $job.Run 5 2 | Sort-Object)
    @{ Job = $name; Cold = $early[0]; Second = $early[1]; Warm = $warm[[math]::Floor($warm.Count / 2)]; Estimates = Get-Estimates $name }
    $data = $name -eq 'Import' ? $result : $data
}

@{ PeakBytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64; Jobs = @($measured) } | ConvertTo-Json -Depth 5 -Compress
