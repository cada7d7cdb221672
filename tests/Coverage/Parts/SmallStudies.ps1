# The sandwich beside the jackknife, in studies of 30 and 100 subjects.
param([int[]] $Seeds, [int] $Subjects)

$models = @(
    @{ Name = 'Wang 2001'; Data = 'Wang2001'; Component = 'Rate'; Truth = -0.5, 0.3 }
    @{ Name = 'Huang 2004, terminal'; Data = 'Huang2004'; Component = 'Terminal'; Truth = 0.4, -0.2 }
    @{
        Name = 'Huang 2010'; Data = 'Huang2010'; Component = 'Rate'
        Truth = -0.5, 0.3; With = @{ TimeVarying = 'exposed' }
    }
    @{ Name = 'Andersen–Gill'; Data = 'Wang2001'; Command = 'AndersenGill'; Component = 'Rate'; Truth = -0.5, 0.3 }
    foreach ($working in 'Constant', 'Mean') {
        @{
            Name = "Pseudo-regression, $working"; Data = 'Wang2001'; Command = 'PseudoRegression'; Component = 'Mean'
            Truth = -0.5, 0.3; With = @{ Time = 6; WorkingVariance = $working }
        }
    }
    @{ Name = 'Current status'; Data = 'CurrentStatus'; Component = 'Odds'; Truth = -0.5, 0.3 }
)

'| Model | Subjects | Asymptotic: arm | score | Refused | Jackknife: arm | score | Refused |'
'|---|--:|--:|--:|--:|--:|--:|--:|'
foreach ($model in $models) {
    $command = "Invoke-$($model.Command ?? $model.Data)"
    $with = $model.With ?? @{}
    foreach ($size in 30, 100) {
        $cells = foreach ($variance in 'Asymptotic', 'Jackknife') {
            $byName = Get-Coefficients $Seeds {
                New-RecurrentSimulation $model.Data -Subjects $size -Seed $args[0] |
                    & $command arm, score -Variance $variance @with
            }
            $arm, $score = $byName["$($model.Component).arm=treated"], $byName["$($model.Component).score"]
            Measure-Covered $arm $model.Truth[0]
            Measure-Covered $score $model.Truth[1]
            $Seeds.Count - $arm.Count
        }
        Format-Row '{0} | {1} | {2:0.0%} | {3:0.0%} | {4} | {5:0.0%} | {6:0.0%} | {7}' (@($model.Name, $size) + $cells)
    }
}
