<#
.SYNOPSIS
Checks every method's Bayes factor, and its stated error, against a dense quadrature.
#>
param(
    # Folders that each hold H1.sft and a case.json with the Evidence.
    [string[]] $Case = (Join-Path $PSScriptRoot '../tests/GlitchSearch.Tests/reference/small-glitch'),
    [int] $Seeds = 10
)

. (Join-Path $PSScriptRoot 'Common.ps1')

$tolerances = [ordered] @{ Auto = 0.3; Quadrature = 0.1; Nested = 0.5; Thermodynamic = 1.0 }
Complete-Check @(
    foreach ($folder in $Case) {
        $truth = (Get-Content -LiteralPath (Join-Path $folder 'case.json') | ConvertFrom-Json).Evidence.LnBayesFactor
        $data = Import-Sft -LiteralPath (Join-Path $folder 'H1.sft')
        foreach ($method in $tolerances.Keys) {
            $runs = foreach ($seed in 1..$Seeds) {
                $watch = [Diagnostics.Stopwatch]::StartNew()
                $result = $data | Get-BayesFactor @Priors -AssumeSqrtSn 1e-22 -Method $method -Seed $seed -ThreadCount 2
                @{ Miss = [math]::Abs($result.LnBayesFactor - $truth); Error = $result.LnError; Seconds = $watch.Elapsed.TotalSeconds }
            }
            $close, $honest = (Get-Fraction $runs { $_.Miss -le $tolerances[$method] }), (Get-Fraction $runs { $_.Miss -le 3 * $_.Error })
            [pscustomobject] @{
                Case = Split-Path -Leaf $folder; Method = $method; WorstMiss = ($runs.Miss | Measure-Object -Maximum).Maximum; StatedError = Get-Median $runs.Error
                WithinTolerance = $close; WithinThreeErrors = $honest; Seconds = Get-Median $runs.Seconds; Holds = $close -ge 0.9 -and $honest -ge 0.9
            }
        }
    }
)
