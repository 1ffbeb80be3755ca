<#
.SYNOPSIS
Checks that the default MCMC search finds signals from anywhere in the prior, and that its intervals cover them.
#>
param([int] $Count = 200)

. (Join-Path $PSScriptRoot 'Common.ps1')

# Ten times the paper's width in F0 and in F1 is N* = 1e5.
$wide = $Priors.Clone()
$wide.F0, $wide.F1 = ((30 - 4.03e-5), (30 + 4.03e-5)), ((-1e-10 - 1.813e-11), (-1e-10 + 1.813e-11))
$studies = @(
    @{ Name = 'N* 1e3, 2F 330'; Priors = $Priors; TwoF = 330; Needed = 0.99 }
    @{ Name = 'N* 1e3, 2F 100'; Priors = $Priors; TwoF = 100; Needed = 0.99 }
    @{ Name = 'N* 1e5, 2F 330'; Priors = $wide; TwoF = 330; Needed = 0.95 }
    @{ Name = 'N* 1e5, 2F 100'; Priors = $wide; TwoF = 100; Needed = 0.95 }
)
$seed = 0
$recovery = foreach ($study in $studies) {
    $ranges = $study.Priors
    $study.Rows = Invoke-InjectionStudy @ranges -H0 (Get-Amplitude $study.TwoF) -Duration 50d -DeltaF0 0, 5e-5 -SearchPrior $ranges -Count $Count -Seed (++$seed)
    $found = Get-Fraction $study.Rows { $_.TwoF -ge $_.InjectedTwoF - 0.5 }
    [pscustomobject] @{ Study = $study.Name; Found = '{0:P1}' -f $found; Converged = '{0:P1}' -f (Get-Fraction $study.Rows { $_.Converged }); Holds = $found -ge $study.Needed }
}

# A rate is right if it lies within three binomial standard deviations. For weak signals the statistic itself departs from
# that, and Measure-WeakCoverage.ps1 shows how.
$coverage = foreach ($parameter in $Parameters) {
    $half, $most = Get-Coverage $studies[0].Rows $parameter
    [pscustomobject] @{
        Study = $studies[0].Name; Parameter = $parameter; In50 = '{0:P1}' -f $half; In90 = '{0:P1}' -f $most
        Holds = [math]::Abs($half - 0.5) -le 3 * [math]::Sqrt(0.25 / $Count) -and [math]::Abs($most - 0.9) -le 3 * [math]::Sqrt(0.09 / $Count)
    }
}
Complete-Check $recovery
Complete-Check $coverage
