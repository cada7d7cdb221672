# Times the cmdlets, and whichever R packages are already installed, on the same seeded files. It installs nothing.
param([ValidateSet('Peers', 'Growth', 'Formats', 'Quadratic', 'Startup', 'Kernels')] [string[]] $Part = @())
. "$PSScriptRoot/../../tools/Common.ps1"
. "$PSScriptRoot/Jobs.ps1"

$folder = Join-Path $Artifacts benchmark
$program = Join-Path $Artifacts bin RecurrentPS.Benchmarks release RecurrentPS.Benchmarks.dll
$peerResults = @{}

function Get-InputFile([string] $Job, [int] $Subjects) {
    $model = $Jobs[$Job].Model ?? 'Huang2004'
    $path = Join-Path $folder "$model-$Subjects.csv"
    if (-not (Test-Path -LiteralPath $path)) { dotnet $program write $model $Subjects $path }
    $path
}

function Measure-Ours([string[]] $Names, [int] $Subjects, [int] $Threads = [Environment]::ProcessorCount) {
    Invoke-InNewProcess "$PSScriptRoot/Measure-Job.ps1" ($Names -join ','), (Get-InputFile $Names[0] $Subjects), $Threads | ConvertFrom-Json -AsHashtable
}

# A peer's script exits with 3 if its package is missing.
function Measure-Peer([hashtable] $Comparison) {
    if (-not (Get-Command Rscript -ErrorAction Ignore)) { return }
    $PSNativeCommandUseErrorActionPreference = $false
    $output = Join-Path $folder "$($Comparison.Script).csv"
    $log = Rscript (Join-Path $PSScriptRoot peers "$($Comparison.Script).R") (Get-InputFile $Comparison.Job $Comparison.Subjects) $output $Comparison.Argument 2>&1
    if ($LASTEXITCODE -eq 3) { return }
    if ($LASTEXITCODE) { throw "$($Comparison.Peer) failed: $log" }
    $figures = @{}
    Import-Csv -LiteralPath $output | ForEach-Object { $figures[$_.Name] = [double] $_.Value }
    $figures
}

function Format-Time([double] $Seconds) { $Seconds -ge 1 ? '{0:G3} s' -f $Seconds : '{0:G3} ms' -f (1000 * $Seconds) }

function Compare-Peers {
    foreach ($comparison in $Comparisons) {
        $ours = (Measure-Ours $comparison.Job $comparison.Subjects).Jobs[0]
        $peer = $peerResults[$comparison.Script] ??= Measure-Peer $comparison
        $difference = $peer ? ($peer.Keys.Where({ $_ -ne 'Seconds' }).ForEach({ [math]::Abs($peer[$_] - $ours.Estimates[$_]) }) | Measure-Object -Maximum).Maximum : $null
        $ratio = $peer ? $peer.Seconds / $ours.Warm : $null
        [pscustomobject] @{
            Job        = $comparison.Job
            Subjects   = $comparison.Subjects
            Cold       = Format-Time $ours.Cold
            Second     = Format-Time $ours.Second
            Warm       = Format-Time $ours.Warm
            Peer       = $comparison.Peer
            PeerTime   = $peer ? (Format-Time $peer.Seconds) : 'skipped'
            Ratio      = $peer ? $ratio.ToString($ratio -lt 10 ? '0.00' : '0') : $null
            Target     = $comparison.Target
            Difference = $peer ? '{0:0e0}' -f $difference : $null
            Verdict    = -not $peer ? '' : $difference -gt $comparison.Tolerance ? 'DISAGREES' : $ratio -ge $comparison.Target ? 'met' : 'missed'
        }
    }
}

function Measure-Growth {
    $names = 'Import', 'Wang2001', 'Huang2004', 'AndersenGill', 'Curves', 'Pseudo'
    $small, $large = (Measure-Ours $names 100000), (Measure-Ours $names 1000000)
    0..($names.Count - 1) | ForEach-Object {
        $before, $after = $small.Jobs[$_].Warm, $large.Jobs[$_].Warm
        [pscustomobject] @{ Job = $names[$_]; '100,000' = Format-Time $before; '1,000,000' = Format-Time $after; Growth = [math]::Round($after / $before, 1) }
    }
    [pscustomobject] @{ Job = 'Peak memory'; '100,000' = '{0:0} MB' -f ($small.PeakBytes / 1e6); '1,000,000' = '{0:0} MB' -f ($large.PeakBytes / 1e6) }
}

# The same rows in each format, each in a fresh process. Ratios are to the import of the CSV file.
function Measure-Formats {
    $csv = Get-InputFile Import 1000000
    dotnet $program convert $csv
    $cases = @(
        @{ Name = 'CSV'; Extension = 'csv'; Job = 'Import' }
        @{ Name = 'Parquet'; Extension = 'parquet'; Job = 'Import'; Target = 1 }
        @{ Name = 'JSON Lines'; Extension = 'jsonl'; Job = 'Import'; Target = 3 }
        @{ Name = 'Hashtable filter of subjects'; Extension = 'csv'; Job = 'Select'; Target = 0.25 }
        @{ Name = 'Hashtable filter of events'; Extension = 'csv'; Job = 'SelectEvents'; Target = 0.25 }
    )
    $baseline = $null
    foreach ($case in $cases) {
        $file = [IO.Path]::ChangeExtension($csv, $case.Extension)
        $run = Invoke-InNewProcess "$PSScriptRoot/Measure-Job.ps1" $case.Job, $file | ConvertFrom-Json -AsHashtable
        $job = $run.Jobs[0]
        $baseline ??= $job
        if ($case.Job -eq 'Import' -and $job.Estimates.Rows -ne $baseline.Estimates.Rows) {
            throw "$($case.Name) gives other data than CSV."
        }
        $ratio = $job.Warm / $baseline.Warm
        $isMet = $ratio -le ($case.Target ?? 1) -and $run.PeakBytes -lt 1.5e9
        [pscustomobject] @{
            Job        = $case.Name
            Cold       = Format-Time $job.Cold
            Warm       = Format-Time $job.Warm
            Ratio      = [math]::Round($ratio, 2)
            Target     = $case.Target
            PeakMemory = '{0:0} MB' -f ($run.PeakBytes / 1e6)
            Verdict    = $isMet ? 'met' : 'missed'
        }
    }
}

function Measure-Quadratic {
    foreach ($job in @{ Name = 'Huang2010'; Subjects = 10000 }, @{ Name = 'Current'; Subjects = 20000 }) {
        $one, $two = (1, 2).ForEach({ Measure-Ours $job.Name $job.Subjects $_ })
        [pscustomobject] @{
            Job        = $job.Name
            Subjects   = $job.Subjects
            OneThread  = Format-Time $one.Jobs[0].Warm
            TwoThreads = Format-Time $two.Jobs[0].Warm
            SpeedUp    = [math]::Round($one.Jobs[0].Warm / $two.Jobs[0].Warm, 2)
            PeakMemory = '{0:0} MB' -f ([math]::Max($one.PeakBytes, $two.PeakBytes) / 1e6)
        }
    }
}

function Measure-Startup {
    $seconds = (1..5).ForEach({ Invoke-InNewProcess "$PSScriptRoot/Measure-Startup.ps1" | ConvertFrom-Json }) | Sort-Object
    [pscustomobject] @{ Job = 'Import-Module, in five fresh processes'; Median = Format-Time $seconds[2]; Slowest = Format-Time $seconds[-1] }
}

Reset-Folder $folder
dotnet build $PSScriptRoot --configuration Release --verbosity quiet --nologo | Out-Host
$compared = @()
switch ($Part ? $Part : ('Peers', 'Growth', 'Formats', 'Quadratic', 'Startup', 'Kernels')) {
    'Peers' { ($compared = Compare-Peers) | Format-Table * | Out-String -Width 160 }
    'Growth' { Measure-Growth | Format-Table | Out-String }
    'Formats' { Measure-Formats | Format-Table | Out-String }
    'Quadratic' { Measure-Quadratic | Format-Table | Out-String }
    'Startup' { Measure-Startup | Format-Table | Out-String }
    'Kernels' { dotnet $program kernels $folder | Where-Object { $_ -match '^(\||// \* Summary)|Exception' } }
}
if ($compared.Verdict -contains 'DISAGREES') { throw 'Some estimates disagree with their peer.' }
