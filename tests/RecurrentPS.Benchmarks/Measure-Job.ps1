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

function Measure-Run([scriptblock] $Run) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $script:result = & $Run
    $clock.Elapsed.TotalSeconds
}

function Get-Estimates([string] $Name) {
    $estimates = @{}
    switch ($Name) {
        'Import' { $estimates.Rows = $result.Events + $result.Subjects }
        'Curves' { 100, 200, 300, 400, 500 | ForEach-Object { $estimates["Mean.$_"] = $result[$_ - 1].Estimate } }
        default { $result | Get-RecurrentCoefficient | ForEach-Object { $estimates["$($_.Component).$($_.Term)"] = $_.Estimate } }
    }
    $estimates
}

$startup = Measure-Run { Import-Module $ModulePath }
$times = [double[]] (1..500).ForEach({ 9 * $_ / 500 })
$data = $null
$measured = foreach ($name in $Names -split ',') {
    $job = $Jobs[$name]
    $in = $name -eq 'Import' ? $File : ($data ??= $job.Model -eq 'CurrentStatus' ? (Import-Csv -LiteralPath $File) : (Import-RecurrentData -LiteralPath $File))
    $cold = Measure-Run $job.Run

    # The runtime goes on optimising for a while, so a quick job is repeated for three seconds.
    $warm = [Collections.Generic.List[double]]::new()
    for ($spent = 0; $warm.Count -lt 5 -or $spent -lt 3; $spent += $warm[-1]) {
        $result = $null
        $warm.Add((Measure-Run $job.Run))
    }
    $warm.Sort()
    @{ Job = $name; Cold = $cold; Warm = $warm[[math]::Floor($warm.Count / 2)]; Estimates = Get-Estimates $name }
    $data = $name -eq 'Import' ? $result : $data
}

@{ Startup = $startup; PeakBytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64; Jobs = @($measured) } | ConvertTo-Json -Depth 5 -Compress
