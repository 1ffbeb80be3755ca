<#
.SYNOPSIS
Figure 3 of the paper: the loudest 2F that a grid and an MCMC search find, against their run time on one thread.
#>
param([string] $Path = (Join-Path $PSScriptRoot '../artifacts/grid-against-mcmc.png'), [int] $Count = 500)

. (Join-Path $PSScriptRoot 'Paper.ps1')

$WarningPreference = 'SilentlyContinue'
$searches = @(
    8, 14, 20, 28, 40 | ForEach-Object { @{ Method = 'Grid'; Command = 'Invoke-GlitchGrid'; Options = @{ Steps = $_ } } }
    5, 25, 100, 250, 1000 | ForEach-Object { @{ Method = 'MCMC from the prior'; Command = 'Invoke-GlitchMcmc'; Options = @{ Start = 'Prior'; BurnIn = $_; Steps = $_; Seed = 1 } } }
    5, 500 | ForEach-Object { @{ Method = 'MCMC from the peaks'; Command = 'Invoke-GlitchMcmc'; Options = @{ BurnIn = $_; Steps = $_; Seed = 1 } } }
)

# Spins from the inner half of the prior, and jumps from the pulsar population as far as the prior reaches.
$f0 = (New-Prior -Uniform (30 - 2e-6), (30 + 2e-6)).Sample($Count, 1)
$f1 = (New-Prior -Uniform (-1e-10 - 0.9e-12), (-1e-10 + 0.9e-12)).Sample($Count, 2)
$days = (New-Prior -Uniform 5, 45).Sample($Count, 3)
$jumps = (New-Prior -GlitchPopulation -Range 1e-14, 5e-5).Sample($Count, 4)

$rows = foreach ($i in 0..($Count - 1)) {
    $data = New-SimulatedData @Sky -F0 $f0[$i] -F1 $f1[$i] -H0 5e-24 -Duration 50d -GlitchTime ([timespan]::FromDays($days[$i])) -DeltaF0 $jumps[$i] -Seed $i
    $injected = ($data | Get-FStatistic).TwoF
    foreach ($search in $searches) {
        $options, $watch = $search.Options, [Diagnostics.Stopwatch]::StartNew()
        $found = $data | & $search.Command @Priors @options -ThreadCount 1
        [pscustomobject] @{ Method = $search.Method; Steps = $options.Steps; Seconds = $watch.Elapsed.TotalSeconds; Gain = $found.TwoF / $injected - 1 }
    }
}

$groups = $rows | Group-Object Method, Steps | ForEach-Object {
    $seconds = Get-Median $_.Group.Seconds
    $_.Group | ForEach-Object { $_.Seconds = $seconds }
    [pscustomobject] @{ Search = $_.Name; Seconds = $seconds; MedianGain = Get-Median $_.Group.Gain; AboveInjection = @($_.Group | Where-Object Gain -GT 0).Count / $Count }
}
$null = $rows | Export-SearchPlot $Path -X Seconds -Y Gain -GroupBy Method -Summary Median -LogX -MarkY 0 -Dpi 150 -Width 5 -Force `
    -XLabel 'Run time (s)' -YLabel 'Loudest 2F / 2F at the injection - 1'
$groups | Sort-Object { $_.Search -replace ',.*' }, Seconds | Format-Table
