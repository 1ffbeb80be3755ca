<#
.SYNOPSIS
Measures the share of right verdicts against the strength of the signal, down to where the ladder loses it, and plots it.
#>
param([int] $Count = 12, [string] $Path = (Join-Path $PSScriptRoot '../artifacts/verdicts.png'))

. (Join-Path $PSScriptRoot 'Common.ps1')

# The errors of a search that is coherent for hours, and of one that is coherent for days. The sky's is in radians times hertz.
$origins = [ordered] @{
    'Errors of 1.4e-4 Hz' = @{ F0 = 1.4e-4; F1 = 5e-12; Sky = 1.5 }
    'Errors of 2e-6 Hz' = @{ F0 = 2e-6; F1 = 3e-13; Sky = 0.1 }
}
$days = 100
$random = [Random]::new(1)
function Get-Uniform([double] $Low, [double] $High) { $Low + ($High - $Low) * $random.NextDouble() }
function Get-LogUniform([double] $Low, [double] $High) { [math]::Exp((Get-Uniform ([math]::Log($Low)) ([math]::Log($High)))) }

function Get-Outcome([hashtable] $Errors, [double] $TwoF, [bool] $Glitches) {
    $star = @{
        F0 = Get-LogUniform 60 300; F1 = -(Get-LogUniform 2e-11 1e-9); Alpha = Get-Uniform 0 6.28; Delta = [math]::Asin((Get-Uniform -0.95 0.95))
        CosIota = Get-Uniform -1 1; Psi = Get-Uniform -0.78 0.78; Phi0 = Get-Uniform 0 6.28
    }
    $glitch = @{ GlitchTime = "$([int] (Get-Uniform (0.5 * $days) (0.8 * $days)))d"; DeltaF0 = Get-LogUniform 2e-6 5e-5 }
    $glitch = $Glitches ? $glitch + @{ DeltaF1 = $star.F1 * (Get-LogUniform 1e-4 1e-2) } : @{}
    $noise = New-SimulatedData @star @glitch -H0 0 -Detector H1, L1 -Duration "${days}d" -Seed $random.Next()
    $unit = ($noise | Get-PredictedFStatistic -H0 1e-24 -AssumeSqrtSn 1e-22).Snr
    $data = $noise | New-SimulatedData @star @glitch -H0 (1e-24 * [math]::Sqrt($TwoF) / $unit)

    $sky = $Errors.Sky / $star.F0
    $stated = @{ F0 = $Errors.F0; F1 = $Errors.F1; Alpha = $sky / [math]::Cos($star.Delta); Delta = $sky }
    $candidate = @{}
    foreach ($name in 'F0', 'F1', 'Alpha', 'Delta') {
        $candidate[$name] = $star[$name] + $stated[$name] * (Get-Uniform -2 2)
        $candidate["${name}_err"] = $stated[$name]
    }
    $result = $data | Invoke-GlitchFollowUp -Candidate $candidate -OffSourceCount 8 -Seed 1
    $isRight = $result.Verdict -eq ($Glitches ? 'Glitch' : 'Smooth') -and $result.GlitchCount -eq [int] $Glitches
    $isRight ? 'Right' : $result.Verdict -in 'Noise', 'Inconclusive' ? "$($result.Verdict)" : 'Wrong'
}

$rows = foreach ($origin in $origins.Keys) {
    foreach ($twoF in 40, 70, 120, 200, 350, 600) {
        $outcomes = 1..$Count | ForEach-Object { Get-Outcome $origins[$origin] $twoF ($_ % 2 -eq 0) }
        $row = [ordered] @{ Origin = $origin; TwoF = $twoF }
        'Right', 'Inconclusive', 'Noise', 'Wrong' | ForEach-Object { $row[$_] = @($outcomes -eq $_).Count }
        [pscustomobject] ($row + @{ Share = 100 * $row.Right / $Count })
    }
}

$rows | Format-Table
$null = $rows | Export-SearchPlot $Path -X TwoF -Y Share -GroupBy Origin -LogX -XLabel 'Coherent 2F of the signal' -YLabel 'Right verdicts (%)' `
    -Dpi 150 -Width 5 -Force
