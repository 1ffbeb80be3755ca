<#
.SYNOPSIS
Checks what signals without noise lose on a grid that the metric has spaced for a mismatch of 0.2.
#>
param([int] $Count = 200)

. (Join-Path $PSScriptRoot 'Common.ps1')

# The spacing does not depend on the width of a range, so narrow ones keep the grids small.
$box = $Sky + @{ F0 = (30 - 3e-7), (30 + 3e-7); F1 = (-1e-10 - 3e-13), (-1e-10 + 3e-13); ReferenceTime = 1002160000 }
$studies = [ordered] @{
    'Small jumps' = @{ DeltaF0 = 0, 2e-6 }
    'Large jumps' = @{ DeltaF0 = 4.8e-5, 5e-5 }
    'Spin-down jumps' = @{ DeltaF0 = 5e-6, 5.3e-6; DeltaF1 = -5e-13, 0 }
}
$seed = 0
Complete-Check @(
    foreach ($name in $studies.Keys) {
        $ranges = $box + $studies[$name]
        $rows = Invoke-InjectionStudy @ranges -H0 5e-24 -CosIota (-1, 1) -Psi (-0.78, 0.78) -Duration 50d -SqrtSn 0 -AssumeSqrtSn 1e-22 `
            -Search Grid -Mismatch 0.2 -SearchPrior $ranges -Count $Count -Seed (++$seed)
        $losses = $rows | ForEach-Object { 1 - $_.TwoF / $_.InjectedTwoF }
        $within = Get-Fraction $losses { $_ -le 0.2 }
        [pscustomobject] @{
            Study = $name; Points = $rows[0].PointCount; Within = $within; MedianLoss = Get-Median $losses
            WorstLoss = ($losses | Measure-Object -Maximum).Maximum; Holds = $within -ge 0.95
        }
    }
)
