@{
    RootModule           = 'RecurrentPS.dll'
    # The build sets the version, from Directory.Build.props.
    ModuleVersion        = '0.0.0'
    GUID                 = 'c98bc841-26eb-4108-a5c1-21a168f39134'
    Author               = 'The RecurrentPS maintainers'
    Copyright            = '(c) 2026 The RecurrentPS maintainers. MIT licence.'
    Description          = 'Models for events that recur, such as tumours, readmissions, crashes and repairs, which stay right when the subjects with the most events leave first.'
    PowerShellVersion    = '7.4'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('RecurrentPS.Format.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Compare-RecurrentGroup'
        'Export-RecurrentPlot'
        'Export-RecurrentReport'
        'Get-PseudoObservation'
        'Get-RecurrentCoefficient'
        'Get-RecurrentCovariance'
        'Get-RecurrentCurve'
        'Get-RecurrentEvent'
        'Get-RecurrentForecast'
        'Get-RecurrentInterval'
        'Get-RecurrentPrediction'
        'Get-RecurrentSample'
        'Get-RecurrentSubject'
        'Import-RecurrentData'
        'Invoke-AndersenGill'
        'Invoke-Cox'
        'Invoke-CurrentStatus'
        'Invoke-GhoshLin'
        'Invoke-Huang2004'
        'Invoke-Huang2010'
        'Invoke-JointFrailty'
        'Invoke-NegativeBinomial'
        'Invoke-PowerLaw'
        'Invoke-PrenticeWilliamsPeterson'
        'Invoke-PseudoRegression'
        'Invoke-SemiparametricSolver'
        'Invoke-Wang2001'
        'Measure-RecurrentRate'
        'New-RecurrentData'
        'New-RecurrentSimulation'
        'Select-RecurrentData'
        'Test-RecurrentEffect'
        'Test-RecurrentForecast'
        'Test-RecurrentProportionality'
        'Test-RecurrentTrend'
    )
    PrivateData          = @{
        PSData = @{
            Tags = @('Statistics', 'Survival', 'RecurrentEvents', 'Reliability', 'Linux', 'MacOS', 'Windows')
        }
    }
}
