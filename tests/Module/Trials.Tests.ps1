BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $cgd = Get-RecurrentSample Cgd
    function Get-Figures($Fit) { $Fit | Get-RecurrentCoefficient | ForEach-Object { $_.Estimate; $_.StdError } }
}

Describe 'Strata' {
    It 'are the groups of the curves, with their own numbers at risk' {
        $curves = $cgd | Invoke-AndersenGill treat -Strata inherit | Get-RecurrentCurve -Time 100
        $ofData = $cgd | Get-RecurrentCurve -Time 100 -By inherit
        $curves.Group | Should -Be autosomal, X-linked
        $curves.AtRisk | Should -Be $ofData.AtRisk
    }

    It 'choose the baseline of a prediction' {
        $fit = $cgd | Invoke-AndersenGill treat -Strata inherit
        $predicted = $fit | Get-RecurrentPrediction @{ treat = 'placebo'; inherit = 'x-linked' } -Time 200
        $baseline = ($fit | Get-RecurrentCurve -Time 200)[1]
        Assert-Near $predicted.Estimate, $predicted.StdError $baseline.Estimate, $baseline.StdError
        Assert-Refusal { $fit | Get-RecurrentPrediction @{ treat = 'placebo' } } MissingCovariate '*inherit*autosomal*'
    }

    It 'may be part of an interaction, whatever its reference level' {
        Get-Warning { $cgd | Invoke-AndersenGill treat, treat:inherit -Strata inherit } | Should -BeNullOrEmpty
        $at = @{ treat = 'rIFN-g'; inherit = 'autosomal' }
        $one, $other = 'autosomal', 'X-linked' | ForEach-Object {
            $cgd | Invoke-AndersenGill treat, treat:inherit -Strata inherit -Reference @{ inherit = $_ } |
                Get-RecurrentPrediction $at -Time 300
        }
        Assert-Near $one.Estimate $other.Estimate
    }

    It 'leave out subjects with no level, and say so' {
        $data = Get-BladderWith centre { [int] $_.Id -le 4 ? $null : [int] $_.Id % 2 }
        Get-Warning { $data | Invoke-Cox treatment -Strata centre } | Should -BeLike "Left out 4 subjects*'centre'*"
        ($data | Invoke-GhoshLin treatment -CensorStrata centre).Subjects | Should -Be 82
    }

    It 'of one subject give no standard error' {
        $fit = Get-BladderWith centre { $_.Id -eq '10' ? 'alone' : 'rest' } | Invoke-AndersenGill size -Strata centre
        Get-Warning { $fit | Get-RecurrentCurve -Time 17 } | Should -Match 'one subject'
        ($fit | Get-RecurrentCurve -Time 17).ForEach({ $null -eq $_.StdError }) | Should -Be $true, $false
    }

    It 'are each drawn' {
        $cgd | Invoke-Cox treat -Strata inherit | Export-RecurrentPlot "$TestDrive/strata.svg" -Kind Curve
        Get-Content -Raw "$TestDrive/strata.svg" | Should -Match '(?s)autosomal.*X-linked'
    }
}

Describe 'Invoke-PrenticeWilliamsPeterson' {
    It 'is Andersen–Gill where all events are pooled on the total clock' {
        $pooled = $cgd | Invoke-PrenticeWilliamsPeterson treat, age -TimeScale Total -MaxEvent 1
        Assert-Near (Get-Figures $pooled) (Get-Figures ($cgd | Invoke-AndersenGill treat, age))
    }

    It 'restarts the gap clock at the end of an episode' {
        $rows = "id,start,stop,status`na,0,2,1`na,5,6,1`na,6,9,0`nb,0,3,1`nb,4,8,1`nb,8,9,0" | ConvertFrom-Csv
        $data = $rows | Import-RecurrentData -GapKind Episode
        Get-Warning { $data | Invoke-PrenticeWilliamsPeterson } | Should -BeNullOrEmpty
        $second = $data | Invoke-PrenticeWilliamsPeterson | Get-RecurrentCurve | Where-Object Group -eq 'event 2'
        $second.Time | Should -Be 1, 4
        Assert-Near $second.Estimate 0.5, 1.5

        # An unwatched gap does not stop the clock.
        $unwatched = $rows | Import-RecurrentData
        Get-Warning { $unwatched | Invoke-PrenticeWilliamsPeterson } | Should -Match 'Only the events seen are counted'
        $second = $unwatched | Invoke-PrenticeWilliamsPeterson | Get-RecurrentCurve | Where-Object Group -eq 'event 2'
        $second.Time | Should -Be 4, 5
    }

    It 'predicts for an event number' {
        $fit = $Bladder | Invoke-PrenticeWilliamsPeterson size -MaxEvent 2
        $hazard, $free = $fit | Get-RecurrentPrediction @{ size = 0; EventNumber = 5 } -Time 6
        Assert-Near $hazard.Estimate ($fit | Get-RecurrentCurve -Time 6)[1].Estimate
        Assert-Near $free.Estimate ([math]::Exp(-$hazard.Estimate))
        Assert-Near $free.StdError ($free.Estimate * $hazard.StdError)
        Assert-Refusal { $fit | Get-RecurrentPrediction @{ size = 0; EventNumber = 0 } } UnknownLevel '*EventNumber*'
    }
}

Describe 'Invoke-Cox' {
    It 'counts the outcomes of <Outcome>, and expects as many' -ForEach @(
        @{ Outcome = 'FirstEvent'; Count = 47 }
        @{ Outcome = 'Terminal'; Count = 22 }
        @{ Outcome = 'Either'; Count = 58 }
    ) {
        $fit = $Bladder | Invoke-Cox treatment -Outcome $Outcome
        $fit.Events | Should -Be $Count
        Assert-Near ($fit | Get-RecurrentSubject | Measure-Object Events, Expected -Sum).Sum $Count, $Count
    }

    It 'fits the terminal event of data with no other events' {
        $rows = $Bladder | Get-RecurrentInterval
        $rows.Where({ $_.Status -eq 1 }).ForEach({ $_.Status = 0 })
        $quiet = $rows | Import-RecurrentData
        Assert-Near (Get-Figures ($quiet | Invoke-Cox size -Outcome Terminal)) (
            Get-Figures ($Bladder | Invoke-Cox size -Outcome Terminal))
        Assert-Refusal { $quiet | Invoke-Cox size } NoEvents
        Assert-Refusal { $cgd | Invoke-Cox treat -Outcome Terminal } NoTerminalEvents
    }
}

Describe 'Every trial model' -ForEach 'Invoke-Cox', 'Invoke-PrenticeWilliamsPeterson', 'Invoke-GhoshLin' {
    BeforeAll { $command = $_ }

    It '<command> has refits near its own errors, and a report' {
        $own = ($Bladder | & $command treatment -Variance Robust | Get-RecurrentCoefficient).StdError
        $jackknife = $Bladder | & $command treatment -Variance Jackknife
        Assert-Near (($jackknife | Get-RecurrentCoefficient).StdError / $own) 1 0.15
        ($jackknife | Get-RecurrentCurve -Time 5)[0].StdError | Should -BeGreaterThan 0
        $jackknife | Export-RecurrentReport "$TestDrive/$command.html"
        Get-Content -Raw "$TestDrive/$command.html" | Should -Match "Baselines of $($jackknife.Model)"
    }

    It '<command> warns of a thin level, and of nothing in ordinary data' {
        Get-Warning { $Bladder | & $command treatment, number } | Should -BeNullOrEmpty
        $data = Get-BladderWith few { [int] $_.Id % 15 -eq 0 ? 'yes' : 'no' }
        Get-Warning { $data | & $command few -Variance Robust } | Should -Match "'few=yes' has 5"
    }
}

Describe 'Compare-RecurrentGroup' {
    It 'has the means of the curves, at the last time that both arms reach' {
        $row = ($Bladder | Compare-RecurrentGroup treatment)[0]
        $row.Time | Should -Be 59
        $means = $Bladder | Get-RecurrentCurve -Time 59 -By treatment | Where-Object Curve -eq Mean
        Assert-Near $row.ReferenceEstimate, $row.Estimate $means.Estimate
        $one, $other = $means.StdError
        Assert-Near $row.StdError ([math]::Sqrt($one * $one + $other * $other))
    }

    It 'takes the reference as a level or as the models do' {
        foreach ($reference in 'Thiotepa', @{ treatment = 'thiotepa' }) {
            ($Bladder | Compare-RecurrentGroup treatment -Reference $reference)[0].Group | Should -Be placebo
        }
        Assert-Refusal { $Bladder | Compare-RecurrentGroup treatment -Reference @{ size = 1 } } InvalidArgument
    }

    It 'shows only the p-value of the whole curve' {
        $printed = $Bladder | Compare-RecurrentGroup treatment -Time 36 | Out-String -Width 120
        $printed | Should -Match 'thiotepa against placebo, up to time 36'
        $printed | Should -Match 'WholeCurve +0[.,]128'
    }
}
