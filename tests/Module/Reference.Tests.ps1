BeforeDiscovery {
    $cases = Import-Csv -LiteralPath "$PSScriptRoot/../data/reference/expected/cases.csv" | ForEach-Object { @{ Case = $_.Case; Table = $_.Table; Refusal = $_.Refusal; Pipeline = $_.Pipeline } }
}
BeforeAll {
    . "$PSScriptRoot/Setup.ps1"
    Push-Location -LiteralPath $ReferenceData
}
AfterAll { Pop-Location }

Describe 'Reference cases' {
    It '<Case> writes its table, to 1e-6' -ForEach $cases.Where({ $_.Table }) {
        $expected = @(Import-Csv "../expected/$Table.csv")
        $figures, $labels = $expected[0].PSObject.Properties.Name.Where({ $_ -notmatch 'Component|Term$|^(Covariate|Curve|Group|Id|Time|Estimand)$' }, 'Split')
        $actual = Invoke-Expression $Pipeline | Group-Object { $row = $_; $labels.ForEach({ $row.$_ }) -join '/' } -AsHashTable -AsString
        @($actual.Values | ForEach-Object { $_ }).Count | Should -Be $expected.Count
        $misses = foreach ($row in $expected) {
            $label = $labels.ForEach({ $row.$_ }) -join '/'
            $figures.Where({ $value = @($actual[$label])[0].$_; $value -isnot [ValueType] -or -not ([math]::Abs($value - $row.$_) -le 1e-6 * [math]::Max(1.0, [math]::Abs([double] $row.$_))) }).ForEach({ "$_ of $label" })
        }
        $misses | Should -BeNullOrEmpty
    }

    It '<Case> is refused, with its cause' -ForEach $cases.Where({ $_.Refusal }) {
        $failure = { Invoke-Expression $Pipeline } | Should -Throw -ErrorId '*,RecurrentPS.Commands.*' -PassThru
        $Refusal -split ' & ' | ForEach-Object { "$failure" | Should -Match $_ }
    }
}
