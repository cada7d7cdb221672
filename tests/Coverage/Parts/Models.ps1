# The frailty models, the pseudo-regression, Andersen–Gill and current status, with their default standard errors.
param([int[]] $Seeds, [int] $Subjects)

function New-Study([string] $Model, [int] $Seed) { New-RecurrentSimulation $Model -Subjects $Subjects -Seed $Seed }

$rate = [ordered] @{ 'Rate.arm=treated' = -0.5; 'Rate.score' = 0.3 }
$frailtyRate = [ordered] @{ 'Rate.(Intercept)' = [math]::Log(8) } + $rate

# With no effects on the terminal hazard, the ratios of rates are also those of the marginal means.
Format-Coefficients $Seeds @(
    @{
        Name  = 'Wang 2001'
        Fit   = { New-Study Wang2001 $args[0] | Invoke-Wang2001 arm, score }
        Truth = $frailtyRate
    }
    @{
        Name  = 'Huang 2004'
        Fit   = { New-Study Huang2004 $args[0] | Invoke-Huang2004 arm, score }
        Truth = $frailtyRate + [ordered] @{ 'Terminal.arm=treated' = 0.4; 'Terminal.score' = -0.2 }
    }
    @{
        Name  = 'Huang 2010'
        Fit   = { New-Study Huang2010 $args[0] | Invoke-Huang2010 arm, score -TimeVarying exposed }
        Truth = $frailtyRate + @{ 'Rate.exposed' = 0.5 }
    }
    @{
        Name  = 'Pseudo-regression'
        Fit   = { New-Study Wang2001 $args[0] | Invoke-PseudoRegression arm, score -Time 6 }
        Truth = [ordered] @{ 'Mean.arm=treated' = -0.5; 'Mean.score' = 0.3 }
    }
    @{
        Name  = 'Pseudo-regression, working variance Mean'
        Fit   = { New-Study Wang2001 $args[0] | Invoke-PseudoRegression arm, score -Time 6 -WorkingVariance Mean }
        Truth = [ordered] @{ 'Mean.arm=treated' = -0.5; 'Mean.score' = 0.3 }
    }
    @{
        Name  = 'Andersen–Gill'
        Fit   = { New-Study Wang2001 $args[0] | Invoke-AndersenGill arm, score }
        Truth = $rate
    }
    @{
        Name  = 'Current status'
        Fit   = { New-Study CurrentStatus $args[0] | Invoke-CurrentStatus arm, score }
        Truth = [ordered] @{ 'Odds.arm=treated' = -0.5; 'Odds.score' = 0.3 }
    }
)
