# How often a forecast's interval holds the count that follows. Each fleet is cut one span before its end.
param([int[]] $Seeds, [int] $Subjects)

function Measure-Inside([object[]] $Rows) { $Rows.Where({ $_.Inside }).Count / $Rows.Count }

function Measure-Total([object[]] $Rows, [string] $Column) { ($Rows | Measure-Object $Column -Sum).Sum }

# The model, the subjects, the time over which they are installed, the span, and the shocks' variance and length.
$fleets = @(
    @('NegativeBinomial', $Subjects, 8, 0.5, 0, 1), @('PowerLaw', 30, 8, 0.5, 0, 1)
    @('PowerLaw', $Subjects, 8, 0.5, 0, 1), @('JointFrailty', $Subjects, 8, 0.5, 0, 1)
    @('NegativeBinomial', $Subjects, 0, 0.5, 0.1, 0.17), @('PowerLaw', $Subjects, 0, 0.5, 0.1, 0.17)
    @('JointFrailty', $Subjects, 0, 0.5, 0.1, 0.17), @('PowerLaw', $Subjects, 8, 0.5, 0.1, 0.17)
    @('PowerLaw', $Subjects, 8, 1, 0.04, 1), @('PowerLaw', $Subjects, 8, 0.1, 0.04, 0.1)
)

'| Model | Subjects | Stagger | Span | Shock variance | Shock length | Expected / actual | Coverage | Independent |'
'|---|--:|--:|--:|--:|--:|--:|--:|--:|'
foreach ($fleet in $fleets) {
    $model, $size, $stagger, $span, $variance, $length = $fleet
    $truth = @{ Stagger = $stagger; ShockVariance = $variance; ShockLength = $length }
    $shared, $independent = [Collections.Generic.List[object]]::new(), [Collections.Generic.List[object]]::new()
    foreach ($seed in $Seeds) {
        $fit = New-RecurrentSimulation $model $size -Seed $seed @truth | & "Invoke-$model" arm, score
        $shared.Add(($fit | Test-RecurrentForecast $span -Count 1))
        $independent.Add(($fit | Test-RecurrentForecast $span -Count 1 -Independent))
    }
    Format-Row '{0} | {1} | {2} | {3} | {4} | {5} | {6:0.000} | {7:0.0%} | {8:0.0%}' @(
        $model, $size, $stagger, $span, $variance, ($variance ? $length : '')
        ((Measure-Total $shared Expected) / (Measure-Total $shared Actual))
        (Measure-Inside $shared), (Measure-Inside $independent)
    )
}
