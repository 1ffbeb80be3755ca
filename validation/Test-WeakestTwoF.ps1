<#
.SYNOPSIS
Measures the share of signals of the strength given to -WeakestTwoF that a follow-up keeps. Their candidates have an all-sky search's errors.
#>
param([int] $Count = 300, [double] $TwoF = 1000)

. (Join-Path $PSScriptRoot 'Corpus.ps1')

$kinds = [ordered] @{
    'Smooth' = @{}
    'Wandering' = @{ TimingNoise = 3e-11, 1.5e-9 }
    'One glitch' = @{ GlitchCount = 1; Jump = 5e-7, 1e-4; TimingNoise = 1e-11, 3e-10 }
    'Two glitches' = @{ GlitchCount = 2; Jump = 5e-7, 1e-4 }
}
$seed = 400000
$rows = foreach ($name in $kinds.Keys) {
    # A third of the signals last a year.
    foreach ($days in 120, 360) {
        $case = $kinds[$name] + @{ Days = $days; TwoF = $TwoF; Errors = $AllSky; FollowUp = @{ WeakestTwoF = $TwoF } }
        $own = Invoke-Corpus "Weakest, $name, $days days" ($seed += 1000) ($Count / ($days -eq 360 ? 12 : 6)) $case
        [pscustomobject] @{ Truth = $name; Days = $days; Count = $own.Count; Lost = @($own | Where-Object Verdict -In 'Noise', 'Instrumental').Count; Verdicts = Format-Verdicts $own }
    }
}
$rows | Format-Table | Out-String -Width 200
$lost = ($rows.Lost | Measure-Object -Sum).Sum
Complete-Check @([pscustomobject] @{ Count = $Count; Lost = $lost; Holds = $lost -le 0.01 * $Count })
