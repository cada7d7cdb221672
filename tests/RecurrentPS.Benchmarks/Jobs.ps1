# What is timed. A job's Run block gets its input as $in: imported data, rows for current status, or the path for an import.
$Jobs = [ordered] @{
    Wang2001     = @{ Run = { $in | Invoke-Wang2001 arm, score } }
    Huang2004    = @{ Run = { $in | Invoke-Huang2004 arm, score } }
    Bootstrap    = @{ Run = { $in | Invoke-Huang2004 arm, score -Variance Bootstrap -Replicates 200 -Seed 1 } }
    Huang2010    = @{ Run = { $in | Invoke-Huang2010 arm, score -TimeVarying exposed -ThrottleLimit $threads }; Model = 'Huang2010' }
    Pseudo       = @{ Run = { $in | Invoke-PseudoRegression arm, score -Time 6 -Estimand Mean, Survival } }
    PseudoRows   = @{ Run = { $in | Get-PseudoObservation -Time 6 -Estimand Mean, Survival | Invoke-PseudoRegression arm, score } }
    Current      = @{ Run = { $in | Invoke-CurrentStatus arm, score -ThrottleLimit $threads }; Model = 'CurrentStatus' }
    AndersenGill = @{ Run = { $in | Invoke-AndersenGill arm, score } }
    Curves       = @{ Run = { $in | Get-RecurrentCurve -Time $times } }
    Select       = @{ Run = { $in | Select-RecurrentData -Where @{ arm = 'treated' } } }
    SelectEvents = @{ Run = { $in | Select-RecurrentData -EventWhere @{ arm = 'treated' } } }
    Import       = @{ Run = { Import-RecurrentData -LiteralPath $in } }
}

# Tolerance is how far the estimates may differ. reReg estimates the baseline in another way, and recurrentpseudo stops iterating early.
$Comparisons = @(
    @{ Job = 'Wang2001'; Subjects = 10000; Peer = 'reReg'; Script = 'wang2001'; Target = 100; Tolerance = 2e-3 }
    @{ Job = 'Huang2004'; Subjects = 10000; Peer = 'reReg'; Script = 'huang2004'; Target = 100; Tolerance = 2e-3 }
    @{ Job = 'Bootstrap'; Subjects = 2000; Peer = 'reReg'; Script = 'huang2004-bootstrap'; Argument = 200; Target = 100; Tolerance = 2e-3 }
    @{ Job = 'Huang2010'; Subjects = 400; Peer = 'recurrentR'; Script = 'huang2010'; Target = 200; Tolerance = 1e-6 }
    @{ Job = 'Pseudo'; Subjects = 500; Peer = 'recurrentpseudo'; Script = 'pseudo'; Argument = 6; Target = 1000; Tolerance = 1e-4 }
    @{ Job = 'PseudoRows'; Subjects = 500; Peer = 'recurrentpseudo'; Script = 'pseudo'; Argument = 6; Target = 1000; Tolerance = 1e-4 }
    @{ Job = 'Current'; Subjects = 2000; Peer = 'SemiEstimate'; Script = 'current-status'; Target = 200; Tolerance = 1e-6 }
    @{ Job = 'AndersenGill'; Subjects = 100000; Peer = 'mets'; Script = 'andersen-gill'; Target = 20; Tolerance = 1e-6 }
    @{ Job = 'Curves'; Subjects = 100000; Peer = 'mets'; Script = 'marginal-mean'; Argument = 9; Target = 10; Tolerance = 1e-6 }
    @{ Job = 'Import'; Subjects = 1000000; Peer = 'data.table'; Script = 'import'; Target = 0.2; Tolerance = 0 }
)
