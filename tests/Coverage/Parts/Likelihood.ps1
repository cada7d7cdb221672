# The negative binomial, power-law and joint frailty models, with their default standard errors.
param([int[]] $Seeds, [int] $Subjects)

function New-Fleet([string] $Model, [int] $Seed, [hashtable] $Options = @{}) {
    New-RecurrentSimulation $Model -Subjects $Subjects -Seed $Seed @Options
}

$effects = [ordered] @{ 'Rate.arm=treated' = -0.5; 'Rate.score' = 0.3 }
$variance = [ordered] @{ 'Frailty.(Variance)' = [math]::Log(0.5) }
$wear = [ordered] @{ 'Rate.(Intercept)' = [math]::Log(0.8 / [math]::Sqrt(10)) } + $effects +
    [ordered] @{ 'Rate.(Shape)' = [math]::Log(1.5) }
$terminal = [ordered] @{ 'Terminal.arm=treated' = 0.4; 'Terminal.score' = -0.2; 'Terminal.(Shape)' = [math]::Log(2) }

Format-Coefficients $Seeds @(
    @{
        Name  = 'Negative binomial'
        Fit   = { New-Fleet NegativeBinomial $args[0] | Invoke-NegativeBinomial arm, score }
        Truth = [ordered] @{ 'Rate.(Intercept)' = [math]::Log(0.8) } + $effects + $variance
    }
    @{
        Name  = 'Power law'
        Fit   = { New-Fleet PowerLaw $args[0] | Invoke-PowerLaw arm, score }
        Truth = $wear + $variance
    }
    @{
        Name  = 'Joint frailty'
        Fit   = { New-Fleet JointFrailty $args[0] | Invoke-JointFrailty arm, score }
        Truth = $wear + $terminal + $variance + @{ 'Frailty.(Power)' = 1 }
    }
)
