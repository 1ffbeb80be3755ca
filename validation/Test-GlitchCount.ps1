<#
.SYNOPSIS
Checks the follow-up's verdict and glitch count on signals of 2F 330 with no, one and two glitches, and on noise.
#>
param([int] $Count = 100)

. (Join-Path $PSScriptRoot 'Common.ps1')

# Jumps are above the critical 1.85e-6 Hz, and two glitches at least 10 days apart.
$studies = @(
    @{ Glitches = 0; Verdict = 'Smooth'; Signal = @{ H0 = 5e-24; GlitchCount = 0 } }
    @{ Glitches = 1; Verdict = 'Glitch'; Signal = @{ H0 = 5e-24; DeltaF0 = 2e-6, 5e-5; GlitchTime = '5d', '45d' } }
    @{ Glitches = 2; Verdict = 'Glitch'; Signal = @{ H0 = 5e-24; DeltaF0 = 2e-6, 5e-5; GlitchTime = ('5d', '20d'), ('30d', '45d') } }
    @{ Glitches = 0; Verdict = 'Noise'; Signal = @{ H0 = 0; GlitchCount = 0 } }
)
$seed = 0
Complete-Check @(
    foreach ($study in $studies) {
        $signal = $study.Signal
        $rows = Invoke-InjectionStudy @Priors @signal -Duration 50d -Search FollowUp -SearchPrior $Priors -Count $Count -Seed (++$seed)
        $right = Get-Fraction $rows { $_.Verdict -eq $study.Verdict -and $_.GlitchCount -eq $study.Glitches }
        [pscustomobject] @{
            Truth = $study.Verdict; Glitches = $study.Glitches; Right = $right
            Outcomes = ($rows | Group-Object Verdict, GlitchCount | ForEach-Object { "$($_.Name): $($_.Count)" }) -join '; '
            Holds = $right -ge 0.9 -and ($study.Glitches -gt 0 -or (Get-Fraction $rows { $_.Verdict -eq 'Glitch' }) -le 0.02)
        }
    }
)
