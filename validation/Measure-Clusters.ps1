<#
.SYNOPSIS
Clusters real toplists of known stars, and says how many errors each star lies from its nearest cluster, correlations included.
A folder holds SFTs, the toplists and truth.json: a list of stars, each with its Kind and its Signal.
#>
param(
    [Parameter(Mandatory)] [string[]] $Folder,
    [string[]] $Toplist = ('weave.fits', 'gct.txt')
)

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../GlitchSearch.psd1')

# The Mahalanobis distance, by Gaussian elimination of the matrix of correlations.
function Get-Distance([object] $Cluster, [hashtable] $Truth) {
    $names = 'F0', 'F1', 'Alpha', 'Delta'
    $offsets = @($names.ForEach({ ($Truth[$_] - $Cluster.$_) / $Cluster.Uncertainties[$_] }))
    $matrix = foreach ($a in $names) {
        , @(foreach ($b in $names) { $a -eq $b ? 1.0 : $Cluster.Correlations["$a,$b"] ?? $Cluster.Correlations["$b,$a"] })
    }
    $sum = 0.0
    for ($i = 0; $i -lt 4; $i++) {
        $sum += $offsets[$i] * $offsets[$i] / $matrix[$i][$i]
        for ($j = $i + 1; $j -lt 4; $j++) {
            $share = $matrix[$j][$i] / $matrix[$i][$i]
            $offsets[$j] -= $share * $offsets[$i]
            for ($k = $i; $k -lt 4; $k++) { $matrix[$j][$k] -= $share * $matrix[$i][$k] }
        }
    }
    [math]::Sqrt($sum)
}

# A glitching star has one track on each side of its glitch.
function Get-Track([hashtable] $Signal) {
    $Signal
    foreach ($glitch in $Signal.Glitches) {
        $after = $Signal.Clone()
        $after.F0 += $glitch.DeltaF0 + $glitch.DeltaF1 * ($Signal.ReferenceTime - $glitch.Time)
        $after.F1 += $glitch.DeltaF1
        $after
    }
}

foreach ($each in $Folder) {
    $stars, $data = (Get-Content "$each/truth.json" -Raw | ConvertFrom-Json -AsHashtable), (Import-Sft "$each/*.sft")
    foreach ($file in $Toplist) {
        $clusters = @(Import-Candidate "$each/$file" | Group-Candidate -Data $data)
        foreach ($star in $stars) {
            $near = @($clusters | Where-Object { [math]::Abs($_.F0 - $star.Signal.F0) -lt 1e-3 })
            $distances = @(foreach ($cluster in $near) {
                    (Get-Track $star.Signal | ForEach-Object { Get-Distance $cluster $_ } | Measure-Object -Minimum).Minimum
                })
            [pscustomobject]@{
                Folder = Split-Path $each -Leaf; Toplist = $file; Clusters = $clusters.Count; Kind = $star.Kind; Near = $near.Count
                Loudest = [math]::Round($distances[0], 2); Nearest = [math]::Round(($distances | Measure-Object -Minimum).Minimum, 2)
                SkyError = [math]::Round($near[0].Uncertainties['Delta'], 3)
            }
        }
    }
}
