<#
.SYNOPSIS
Checks that recoveries and orbits drawn from the prior are found, and that the intervals of DecayTime and OrbitAsini cover them.
#>
param([int] $Count = 100, [int] $Seed = 12, [int] $ThreadCount = [Environment]::ProcessorCount)

. (Join-Path $PSScriptRoot 'Common.ps1')

$day = 86400
$star = $Sky + @{ F0 = (30 - 2e-6), (30 + 2e-6); F1 = (-1e-10 - 4e-12), (-1e-10 + 4e-12); ReferenceTime = 1e9 + 5 * $day }
$models = [ordered] @{
    DecayTime = $star + @{
        GlitchTime = (1e9 + 2 * $day), (1e9 + 5 * $day)
        DeltaF0 = 0, 5e-5
        DecayF0 = 1e-5, 5e-5
        DecayTime = New-Prior -LogUniform (0.5 * $day), (4 * $day)
    }
    OrbitAsini = $star + @{
        GlitchCount = 0
        OrbitAsini = 1.98, 2.02
        OrbitPeriod = (3 * $day - 200), (3 * $day + 200)
        OrbitTp = (1e9 + 4 * $day - 400), (1e9 + 4 * $day + 400)
        OrbitEccentricity = 0.3
        OrbitArgp = 1.1
    }
}
$sampler = @{ Walkers = 48; Temperatures = 2; BurnIn = 150; Steps = 600 }

Complete-Check $(foreach ($parameter in $models.Keys) {
    $priors = $models[$parameter]
    $rows = Invoke-InjectionStudy @priors @sampler -H0 1.5e-23 -Duration 10d -SearchPrior $priors -Count $Count -Seed $Seed -ThreadCount $ThreadCount
    $half, $ninety = Get-Coverage $rows $parameter
    $found = Get-Fraction $rows { $_.TwoF -ge $_.InjectedTwoF - 0.5 }
    [pscustomobject] @{
        Parameter = $parameter
        MedianTwoF = [math]::Round((Get-Median $rows.InjectedTwoF))
        Found = $found
        Converged = Get-Fraction $rows { $_.Converged }
        Covers50 = $half
        Covers90 = $ninety

        # Within 2.58 binomial errors, which chance exceeds once in a hundred.
        Holds = $found -eq 1 -and [math]::Abs($ninety - 0.9) -le 2.58 * [math]::Sqrt(0.09 / $Count)
    }
})
