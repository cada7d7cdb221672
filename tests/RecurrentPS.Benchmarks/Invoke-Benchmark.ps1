# Times the cmdlets, and whichever R packages are already installed, on the same seeded files. It installs nothing.
# It prints Markdown tables. -Job keeps the rows of some jobs, by wildcards, and -Reuse keeps the last run's files.
param(
    [ValidateSet('Startup', 'Peers', 'Pairs', 'Growth', 'Memory', 'Threads', 'Kernels')] [string[]] $Part = @(),
    [string] $Job = '*',
    [switch] $Reuse
)
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. "$PSScriptRoot/../../tools/Common.ps1"
. "$PSScriptRoot/Jobs.ps1"
. "$PSScriptRoot/Runs.ps1"
$disagreements = [Collections.Generic.List[string]]::new()

function Test-Chosen([string] $Name) { [bool] ($Job -split ',').Where({ $Name -like $_ }) }

function Format-Cells([string[]] $Cells) { "| $($Cells -join ' | ') |" }

function Format-Number([double] $Value, [string] $Format = 'N0') {
    $Value.ToString($Format, [cultureinfo]::InvariantCulture)
}

function Format-Time([double] $Seconds) {
    $Seconds -ge 0.9995 ? "$(Format-Number $Seconds F2) s" : "$(Format-Number (1000 * $Seconds) G3) ms"
}

function Format-Ratio([double] $Ratio) { Format-Number $Ratio ($Ratio -lt 10 ? 'F2' : 'N0') }

function Format-Memory([double] $Bytes) { "$(Format-Number ($Bytes / 1e6)) MB" }

function Measure-Startup {
    $empty = Join-Path $Folder Empty.ps1
    Set-Content -LiteralPath $empty ''
    '| Times | Empty script | Whole script | Ratio |', '|---|--:|--:|--:|'
    foreach ($times in 'tied', 'untied') {
        $arguments = $Manifest, (Get-InputFile Wang2001 10000 $times), (Join-Path $Folder fit.csv)
        # In turn, so that a slow spell of the machine meets both.
        $rounds = foreach ($round in 1..7) {
            @{ Empty = Measure-Process $empty; Whole = Measure-Process "$PSScriptRoot/Invoke-MainJob.ps1" $arguments }
        }
        $ofEmpty, $ofWhole = ($rounds.Empty | Sort-Object)[3], ($rounds.Whole | Sort-Object)[3]
        Format-Cells $times, (Format-Time $ofEmpty), (Format-Time $ofWhole), (Format-Ratio ($ofWhole / $ofEmpty))
    }
}

function Assert-Agreement([hashtable] $Comparison, [hashtable] $Ours, [hashtable] $Theirs) {
    foreach ($name in $Theirs.Keys) {
        if ($null -eq $Ours[$name] -or [math]::Abs($Ours[$name] - $Theirs[$name]) -gt $Comparison.Tolerance) {
            $disagreements.Add("$($Comparison.Job), $name`: $($Ours[$name]) against $($Theirs[$name])")
        }
    }
}

function Measure-Peers {
    '| Job | Subjects | Times | First call | Best of three | Peer | Its first | Its best | Ratio, first | Ratio, best |'
    '|---|--:|---|--:|--:|---|--:|--:|--:|--:|'
    foreach ($comparison in $Comparisons.Where({ Test-Chosen $_.Job })) {
        $ours = (Measure-Ours $comparison.Job $comparison.Subjects $comparison.Times).Jobs[0]
        $peer = Measure-Peer $comparison
        Format-Cells @(
            $Jobs[$comparison.Job].Title, (Format-Number $comparison.Subjects), $comparison.Times
            (Format-Time $ours.First), (Format-Time $ours.Best), $comparison.Peer
            if ($peer) {
                Assert-Agreement $comparison $ours.Estimates $peer.Estimates
                (Format-Time $peer.First), (Format-Time $peer.Best)
                (Format-Ratio ($peer.First / $ours.First)), (Format-Ratio ($peer.Best / $ours.Best))
            }
            else { 'not installed', '', '', '' }
        )
    }
}

function Measure-Pairs {
    '| Job | Subjects | First call | Best of three | Peak memory | Beside | Its best | Times as long |'
    '|---|--:|--:|--:|--:|---|--:|--:|'
    foreach ($pair in $Pairs.Where({ Test-Chosen $_.Job })) {
        $run = Measure-Ours $pair.Job $pair.Subjects
        $ours, $other = $run.Jobs[0], (Measure-Ours $pair.Beside $pair.Subjects).Jobs[0]
        if ($Jobs[$pair.Job].Takes -in 'parquet', 'jsonl') {
            Assert-Agreement @{ Job = $pair.Job; Tolerance = 0 } $ours.Estimates $other.Estimates
        }
        Format-Cells @(
            $Jobs[$pair.Job].Title, (Format-Number $pair.Subjects)
            (Format-Time $ours.First), (Format-Time $ours.Best), (Format-Memory $run.PeakBytes)
            $Jobs[$pair.Beside].Title, (Format-Time $other.Best), (Format-Ratio ($ours.Best / $other.Best))
        )
    }
}

function Measure-Growth {
    $names = $Growth.Where({ Test-Chosen $_ })
    $kinds = foreach ($times in 'tied', 'untied') {
        @{ Small = Measure-Ours $names 100000 $times; Large = Measure-Ours $names 1000000 $times }
    }
    '| Job | Tied: 100,000 | 1,000,000 | Growth | Untied: 100,000 | 1,000,000 | Growth |'
    '|---|--:|--:|--:|--:|--:|--:|'
    for ($place = 0; $place -lt $names.Count; $place++) {
        Format-Cells @(
            $Jobs[$names[$place]].Title
            foreach ($kind in $kinds) {
                $small, $large = $kind.Small.Jobs[$place].Best, $kind.Large.Jobs[$place].Best
                (Format-Time $small), (Format-Time $large), (Format-Number ($large / $small) F1)
            }
        )
    }
    Format-Cells @(
        'Peak memory'
        foreach ($kind in $kinds) { (Format-Memory $kind.Small.PeakBytes), (Format-Memory $kind.Large.PeakBytes), '' }
    )
}

function Measure-Memory {
    '| Job, after importing a million subjects | First call | Peak memory |', '|---|--:|--:|'
    foreach ($name in $Alone.Where({ Test-Chosen $_ })) {
        $run = Measure-Ours $name 1000000 -Calls 1
        Format-Cells $Jobs[$name].Title, (Format-Time $run.Jobs[0].First), (Format-Memory $run.PeakBytes)
    }
}

function Measure-Threads {
    '| Job | Subjects | One thread | Two threads | Speed-up |', '|---|--:|--:|--:|--:|'
    foreach ($case in $Parallel.Where({ Test-Chosen $_.Job })) {
        $one, $two = (1, 2).ForEach({ (Measure-Ours $case.Job $case.Subjects -Threads $_).Jobs[0].Best })
        Format-Cells @(
            $Jobs[$case.Job].Title, (Format-Number $case.Subjects)
            (Format-Time $one), (Format-Time $two), (Format-Ratio ($one / $two))
        )
    }
}

function Measure-Kernels { dotnet $Program kernels $Folder | Where-Object { $_ -match '^\||Exception' } }

if (-not $Reuse -or -not (Test-Path -LiteralPath $Folder)) { Reset-Folder $Folder }
dotnet build $PSScriptRoot --configuration Release --verbosity quiet --nologo | Out-Host
foreach ($name in $Part ? $Part : ('Startup', 'Peers', 'Pairs', 'Growth', 'Memory', 'Threads', 'Kernels')) {
    "`n## $name`n"
    & "Measure-$name"
}
if ($disagreements) { throw "Some estimates disagree: $($disagreements -join '; ')." }
