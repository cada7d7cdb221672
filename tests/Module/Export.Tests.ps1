BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    $fit = $Bladder | Invoke-Huang2004 treatment, number
    function Get-PlotText($Path) { ([xml] (Get-Content -Raw -LiteralPath $Path)).GetElementsByTagName('text').InnerText -join "`n" }
}

Describe '<_>' -ForEach 'Export-RecurrentPlot', 'Export-RecurrentReport' {
    BeforeEach {
        $export = $_
        Push-Location (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid)))
    }
    AfterEach { Pop-Location }

    It 'writes in the current location, and leaves nothing else there' {
        ($fit | & $export -LiteralPath 'a[1]*.out' -PassThru).Length | Should -BeGreaterThan 1000
        (Get-ChildItem -Force).Name | Should -Be 'a[1]*.out'
    } -Skip:$IsWindows

    It 'writes nothing under -WhatIf' {
        $fit | & $export new.out -WhatIf
        Get-ChildItem -Force | Should -BeNullOrEmpty
    }

    It 'keeps an old file under -NoClobber, when it is read-only, and on a failure' {
        Set-Content old.out kept
        Assert-Refusal { $fit | & $export old.out -NoClobber } FileExists
        Assert-Refusal { $Bladder | & $export old.out -By nothing } UnknownColumn
        (Get-Item old.out).IsReadOnly = $true
        Assert-Refusal { $fit | & $export old.out } FileNotWritable '*read-only*'
        Get-Content old.out | Should -Be kept
        $fit | & $export old.out -Force
        Get-Content -Raw old.out | Should -Match thiotepa
    }

    It 'names a missing folder' {
        Assert-Refusal { $fit | & $export absent/a.out } FolderNotFound '*absent*'
    }
}

Describe 'A plot' {
    BeforeEach { $path = Join-Path $TestDrive plot.svg }

    It 'of <Name> is chosen by its input' -ForEach @(
        @{ Name = 'data'; Source = { $Bladder }; Text = '(?s)Events of each subject.*Time \(months\)' }
        @{ Name = 'a fit'; Source = { $fit }; Text = '(?s)thiotepa vs placebo.*0\.711 \(0\.419 to 1\.21\)' }
        @{ Name = 'a fit with no covariates'; Source = { $Bladder | Invoke-Wang2001 }; Text = '(?s)Baseline mean.*Number at risk\n86' }
        @{ Name = 'pseudo-observations'; Source = { $Bladder | Get-PseudoObservation 30 | Where-Object size -lt 5 }; Text = 'by follow-up' }
        @{ Name = 'rows read back'; Source = { $Bladder | Get-PseudoObservation 30 | ConvertTo-Csv | ConvertFrom-Csv }; Text = 'by follow-up' }
        @{
            Name   = 'rows without their follow-up'
            Source = { $Bladder | Get-PseudoObservation 30 | Select-Object -ExcludeProperty FollowUp }
            Text   = 'no longer know their follow-up'
        }
    ) {
        & $Source | Export-RecurrentPlot $path
        Get-PlotText $path | Should -Match $Text
    }

    It 'refuses a kind that does not fit its input' {
        Assert-Refusal { $Bladder | Export-RecurrentPlot $path -Kind Forest } WrongInput '*one or more fits*'
    }
}
