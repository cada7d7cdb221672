# What the parts of the coverage study share.

# A line of a Markdown table, the same under every culture.
function Format-Row([string] $Format, [object[]] $Values) {
    [string]::Format([cultureinfo]::InvariantCulture, "| $Format |", $Values)
}

# The share of the rows whose interval holds the truth. A row with no interval does not.
function Measure-Covered([object[]] $Rows, [double] $Truth) {
    $Rows.Where({ $null -ne $_.Lower -and $_.Lower -le $Truth -and $Truth -le $_.Upper }).Count / $Rows.Count
}

# The coefficients of a fit to each seed's study, by their names. Fit gets the seed.
# A study that is refused adds no row.
function Get-Coefficients([int[]] $Seeds, [scriptblock] $Fit) {
    $rows = foreach ($seed in $Seeds) {
        try { & $Fit $seed | Get-RecurrentCoefficient }
        catch { if ($_.Exception.GetType().Name -ne 'RecurrentException') { throw } }
    }
    $rows | Group-Object { "$($_.Component).$($_.Term)" } -AsHashTable -AsString
}

# Each scenario has a Name, a Fit as above, and the Truth of some coefficients.
function Format-Coefficients([int[]] $Seeds, [hashtable[]] $Scenarios) {
    '| Model | Coefficient | Truth | Bias | Spread | Mean standard error | Coverage |'
    '|---|---|--:|--:|--:|--:|--:|'
    foreach ($scenario in $Scenarios) {
        $byName = Get-Coefficients $Seeds $scenario.Fit
        foreach ($name in $scenario.Truth.Keys) {
            $truth, $fits = $scenario.Truth[$name], $byName[$name]
            $estimates = $fits.Estimate | Measure-Object -Average -StandardDeviation
            $refused = $fits.Count -lt $Seeds.Count ? " ($($Seeds.Count - $fits.Count) refused)" : ''
            Format-Row '{0} | {1} | {2:0.###} | {3:0.0000} | {4:0.0000} | {5:0.0000} | {6:0.0%}{7}' @(
                $scenario.Name, $name, $truth, ($estimates.Average - $truth), $estimates.StandardDeviation
                ($fits.StdError | Measure-Object -Average).Average, (Measure-Covered $fits $truth), $refused
            )
        }
    }
}
