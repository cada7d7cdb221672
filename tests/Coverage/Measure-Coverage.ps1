# Fits each model to seeded simulated studies, and prints how its estimates and 95% intervals compare with the truth.
param([int] $Studies = 1000, [int] $Subjects = 400, [int] $FirstSeed = 1)
$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
. "$PSScriptRoot/../../tools/Common.ps1"
Import-Module $Manifest

$rate = [ordered] @{ 'Rate.arm=treated' = -0.5; 'Rate.score' = 0.3 }
$frailtyRate = [ordered] @{ 'Rate.(Intercept)' = [math]::Log(8) } + $rate

# With no effects on the terminal hazard, the ratios of rates are also those of the marginal means.
$scenarios = @(
    @{ Name = 'Wang 2001'; Data = 'Wang2001'; Fit = { Invoke-Wang2001 arm, score -InputObject $data }; Truth = $frailtyRate }
    @{ Name = 'Huang 2004'; Data = 'Huang2004'; Fit = { Invoke-Huang2004 arm, score -InputObject $data }; Truth = $frailtyRate + [ordered] @{ 'Terminal.arm=treated' = 0.4; 'Terminal.score' = -0.2 } }
    @{ Name = 'Huang 2010'; Data = 'Huang2010'; Fit = { Invoke-Huang2010 arm, score -TimeVarying exposed -InputObject $data }; Truth = $frailtyRate + @{ 'Rate.exposed' = 0.5 } }
    @{ Name = 'Pseudo-regression'; Data = 'Wang2001'; Fit = { Invoke-PseudoRegression arm, score -Time 6 -InputObject $data }; Truth = [ordered] @{ 'Mean.arm=treated' = -0.5; 'Mean.score' = 0.3 } }
    @{ Name = 'Andersen–Gill'; Data = 'Wang2001'; Fit = { Invoke-AndersenGill arm, score -InputObject $data }; Truth = $rate }
    @{ Name = 'Current status'; Data = 'CurrentStatus'; Fit = { $data | Invoke-CurrentStatus arm, score }; Truth = [ordered] @{ 'Odds.arm=treated' = -0.5; 'Odds.score' = 0.3 } }
)

'| Model | Coefficient | Truth | Bias | Spread | Mean standard error | Coverage |'
'|---|---|--:|--:|--:|--:|--:|'
foreach ($scenario in $scenarios) {
    $rows = foreach ($seed in $FirstSeed..($FirstSeed + $Studies - 1)) {
        $data = New-RecurrentSimulation $scenario.Data -Subjects $Subjects -Seed $seed
        & $scenario.Fit | Get-RecurrentCoefficient
    }
    $byName = $rows | Group-Object { "$($_.Component).$($_.Term)" } -AsHashTable -AsString
    foreach ($name in $scenario.Truth.Keys) {
        $truth, $fits = $scenario.Truth[$name], $byName[$name]
        $estimates = $fits.Estimate | Measure-Object -Average -StandardDeviation
        $covered = $fits.Where({ $_.Lower -le $truth -and $truth -le $_.Upper }).Count
        [string]::Format([cultureinfo]::InvariantCulture, '| {0} | {1} | {2:0.###} | {3:0.0000} | {4:0.0000} | {5:0.0000} | {6:0.0%} |',
            $scenario.Name, $name, $truth, $estimates.Average - $truth, $estimates.StandardDeviation, ($fits.StdError | Measure-Object -Average).Average, $covered / $Studies)
    }
}
