<#
.SYNOPSIS
Measures the follow-up on stars whose spin wanders: false glitches, the calibration of its probabilities, its intervals and SmallestGlitch.
#>
param([int] $Count = 100, [string] $Path = (Join-Path $PSScriptRoot '../artifacts/calibration.png'))

. (Join-Path $PSScriptRoot 'Corpus.ps1')

$usual = @{ Days = 90; TwoF = 500, 3000 }
$walk = @{ TimingNoise = 1e-10, 1.5e-9 }
$kinds = [ordered] @{
    'Walk in frequency' = 3, $walk
    'Walk in spin-down' = 1, @{ SpinDownNoise = 5e-17, 1e-15 }
    'Power law, index 2' = 0.5, @{ PowerLawIndex = 2 }
    'Power law, index 3' = 0.5, @{ PowerLawIndex = 3 }
    'Power law, index 5' = 0.5, @{ PowerLawIndex = 5 }
    'Walk and glitch' = 2, ($walk + @{ GlitchCount = 1; Jump = 1e-6, 1e-4 })
}
$seed, $sets = 300000, [ordered] @{}
foreach ($name in $kinds.Keys) {
    $sets[$name] = Invoke-Corpus $name ($seed += 10000) ($kinds[$name][0] * $Count) ($usual + $kinds[$name][1])
}
$sets.Keys | ForEach-Object { [pscustomobject] @{ Truth = $_; Count = $sets[$_].Count; Verdicts = Format-Verdicts $sets[$_] } } | Format-Table | Out-String -Width 200

# Probabilities are calibrated only for a population like the prior, in which about one star in seven glitches within 90 days.
$glitching, $wandering = $sets['Walk and glitch'], @($sets.Keys -notmatch 'glitch' | ForEach-Object { $sets[$_] })
$population = $wandering + $glitching[0..($wandering.Count / 6)] | Where-Object Verdict -NotIn 'Noise', 'Instrumental'
$edges = 0.5, 0.8, 0.95, 0.99, 1.01
$bins = foreach ($k in 0..3) {
    $rows = @($population | Where-Object { $stated = [math]::Max($_.NoGlitch, 1 - $_.NoGlitch); $stated -ge $edges[$k] -and $stated -lt $edges[$k + 1] })
    [pscustomobject] @{
        From = $edges[$k]; Count = $rows.Count
        Stated = 100 * ($rows.ForEach({ [math]::Max($_.NoGlitch, 1 - $_.NoGlitch) }) | Measure-Object -Average).Average
        Right = 100 * (Get-Fraction $rows { ($_.NoGlitch -gt 0.5) -eq ($_.Glitches -eq 0) })
    }
}
$bins | Format-Table | Out-String
$null = $bins | ForEach-Object { @{ Stated = $_.Stated; Share = $_.Right; Line = 'Measured' }, @{ Stated = $_.Stated; Share = $_.Stated; Line = 'As stated' } } |
    ForEach-Object { [pscustomobject] $_ } |
    Export-SearchPlot $Path -X Stated -Y Share -GroupBy Line -XLabel 'Stated probability of glitch or no glitch (%)' -YLabel 'Right (%)' -Dpi 150 -Width 5 -Force

# The same stars and noise again, with a jump of the size that their first follow-up said it would have seen.
$again = $sets['Walk in frequency'] | Where-Object SmallestGlitch | Select-Object -First $Count | ForEach-Object {
    Invoke-Case -Seed $_.Seed @usual @walk -GlitchCount 1 -Jump $_.SmallestGlitch -SpinDownJump 0
}

function New-Row([string] $Name, [double[]] $Hits, [double] $Least, [double] $Most) {
    $share = ($Hits | Measure-Object -Average).Average
    [pscustomobject] @{ Measure = $Name; Count = $Hits.Count; Percent = [math]::Round(100 * $share, 1); Holds = $share -ge $Least -and $share -le $Most }
}
$counted = @($glitching | Where-Object { $_.Verdict -eq 'Glitch' -and $_.GlitchCount -eq 1 })
Complete-Check @(
    New-Row 'Wandering called Glitch' $wandering.ForEach({ [int] ($_.Verdict -eq 'Glitch') }) 0 0.01
    New-Row 'TimingNoise in its interval' $sets['Walk in frequency'].HoldsNoise 0.85 0.95
    New-Row 'DeltaF0 in its interval' $counted.HoldsJump 0.85 0.95
    New-Row 'DeltaF1 in its interval' $counted.HoldsSlope 0.85 0.95
    New-Row 'GlitchTime in its interval' $counted.HoldsEpoch 0.85 0.95
    New-Row 'SmallestGlitch called Glitch' $again.ForEach({ [int] ($_.Verdict -eq 'Glitch') }) 0.83 0.97
    [pscustomobject] @{ Measure = 'Right when 95 to 99 % is stated'; Count = $bins[2].Count; Percent = [math]::Round($bins[2].Right, 1); Holds = $bins[2].Right -ge 95 }
)
