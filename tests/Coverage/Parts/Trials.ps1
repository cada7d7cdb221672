# Ghosh–Lin, PWP, Cox and strata; the comparisons of groups; and the false alarms of the two tests.
param([int[]] $Seeds, [int] $Subjects)

# Its covariates leave the terminal hazard alone, so the ratios of rates are also those of means.
function New-Frail([int] $Seed, [double[]] $Effect = (-0.5, 0.3)) {
    New-RecurrentSimulation Wang2001 -Subjects $Subjects -Seed $Seed -RateEffect $Effect
}

# Without a frailty, earlier events say nothing of the next, so PWP and Cox have the same ratios too.
function New-Alike([int] $Seed) {
    New-RecurrentSimulation Huang2004 -Subjects $Subjects -Seed $Seed -FrailtyVariance 0
}

function New-Truth([string] $Component, [double] $Arm = -0.5, [double] $Score = 0.3) {
    [ordered] @{ "$Component.arm=treated" = $Arm; "$Component.score" = $Score }
}

Format-Coefficients $Seeds @(
    @{
        Name  = 'Ghosh–Lin'
        Fit   = { New-Frail $args[0] | Invoke-GhoshLin arm, score }
        Truth = New-Truth Mean
    }
    @{
        Name  = 'Andersen–Gill, strata by arm'
        Fit   = { New-Frail $args[0] | Invoke-AndersenGill score -Strata arm }
        Truth = @{ 'Rate.score' = 0.3 }
    }
    @{
        Name  = 'PWP, gap time'
        Fit   = { New-Alike $args[0] | Invoke-PrenticeWilliamsPeterson arm, score }
        Truth = New-Truth Rate
    }
    @{
        Name  = 'PWP, total time'
        Fit   = { New-Alike $args[0] | Invoke-PrenticeWilliamsPeterson arm, score -TimeScale Total }
        Truth = New-Truth Rate
    }
    @{
        Name  = 'PWP, gap time, a frailty and no effects'
        Fit   = { New-Frail $args[0] 0, 0 | Invoke-PrenticeWilliamsPeterson arm, score }
        Truth = New-Truth Rate 0 0
    }
    @{
        Name  = 'Cox, first event'
        Fit   = { New-Alike $args[0] | Invoke-Cox arm, score }
        Truth = New-Truth Hazard
    }
    @{
        Name  = 'Cox, terminal event'
        Fit   = { New-Alike $args[0] | Invoke-Cox arm, score -Outcome Terminal }
        Truth = New-Truth Hazard 0.4 -0.2
    }
)

function Measure-Alarms([object[]] $Tests) { $Tests.Where({ $_.PValue -lt 0.05 }).Count / $Tests.Count }

$withEffect = foreach ($seed in $Seeds) { New-Frail $seed | Compare-RecurrentGroup arm -Time 8 }
$withNone = foreach ($seed in $Seeds) { New-Frail $seed 0, 0.3 | Compare-RecurrentGroup arm -Time 8 }
''
'| Measure at time 8 | True ratio | Coverage of the ratio | False alarms, where the arms are alike |'
'|---|--:|--:|--:|'
foreach ($measure in 'Mean', 'Area', 'TimeAlive', 'WhileAlive', 'WholeCurve') {
    $truth = $measure -eq 'TimeAlive' ? 1 : [math]::Exp(-0.5)
    $ratios = $withEffect.Where({ $_.Measure -eq $measure }) |
        ForEach-Object { @{ Lower = $_.RatioLower; Upper = $_.RatioUpper } }
    $cells = $measure -eq 'WholeCurve' ? ('', '') : ($truth, (Measure-Covered $ratios $truth))
    $alarms = Measure-Alarms $withNone.Where({ $_.Measure -eq $measure })
    Format-Row '{0} | {1:0.###} | {2:0.0%} | {3:0.0%}' @($measure, $cells[0], $cells[1], $alarms)
}

''
'| Test of proportionality | False alarms: arm | score |'
'|---|--:|--:|'
$fits = [ordered] @{
    'Andersen–Gill'    = { New-Frail $args[0] | Invoke-AndersenGill arm, score }
    'PWP, gap time'    = { New-Alike $args[0] | Invoke-PrenticeWilliamsPeterson arm, score }
    'Cox, first event' = { New-Alike $args[0] | Invoke-Cox arm, score }
}
foreach ($name in $fits.Keys) {
    $tests = foreach ($seed in $Seeds) { & $fits[$name] $seed | Test-RecurrentProportionality }
    $arm, $score = $tests.Where({ $_.Covariate -eq 'arm' }, 'Split')
    Format-Row '{0} | {1:0.0%} | {2:0.0%}' @($name, (Measure-Alarms $arm), (Measure-Alarms $score))
}
