<#
.SYNOPSIS
Measures how often a follow-up calls Gaussian noise a signal, and a smooth signal a glitch, in 20 days of H1 and L1.
#>
param([int] $Count = 2000, [ValidateSet('Noise', 'Smooth')] [string[]] $Truth = ('Noise', 'Smooth'))

. (Join-Path $PSScriptRoot 'Corpus.ps1')

$kinds = @{
    Noise = @{ Seed = 100000; TwoF = 0; False = 'Glitch', 'Smooth', 'Wandering', 'Transient'; Most = 0.001 }
    Smooth = @{ Seed = 200000; TwoF = 200, 5000; False = 'Glitch'; Most = 0.005 }
}
Complete-Check @(
    foreach ($name in $Truth) {
        $kind = $kinds[$name]
        $rows = Invoke-Corpus $name $kind.Seed $Count @{ Days = 20; TwoF = $kind.TwoF }
        $wrong = @($rows | Where-Object Verdict -In $kind.False).Count
        [pscustomobject] @{ Truth = $name; Count = $Count; False = $wrong; Verdicts = Format-Verdicts $rows; Holds = $wrong -le $kind.Most * $Count }
    }
)
