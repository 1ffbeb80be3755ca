<#
.SYNOPSIS
Checks that each kind of frequentist limit holds at its stated rate, and that a narrow-band search's false-alarm probability is uniform.

.DESCRIPTION
Threshold, Segments and FollowUp set one limit, and count how many new signals of that amplitude are detected. NarrowBand, Transient and
TransientBand search one signal after another, and count how often the search's limit lies above the true amplitude. Those signals are
louder than the noise, since the limit of a weaker one is always above it.
#>
param(
    [int] $Count = 300,
    [ValidateSet('Threshold', 'Segments', 'FollowUp', 'NarrowBand', 'Transient', 'TransientBand', 'FalseAlarm')]
    [string[]] $Case = @('Threshold', 'Segments', 'FollowUp', 'NarrowBand', 'Transient', 'TransientBand', 'FalseAlarm')
)

. (Join-Path $PSScriptRoot 'Common.ps1')

$network = @{ Detector = 'H1', 'L1'; SqrtSn = 1e-23, 1.5e-23; Duration = '4d' }
$pulsar = @{ F0 = 60; F1 = -3e-9; Alpha = 2.25; Delta = -0.79; ReferenceTime = 1000172800; GlitchTime = 1000086400; DeltaF0 = 7e-5 }
$random = [Random]::new(23)

function Get-Orientation {
    @{ CosIota = 2 * $random.NextDouble() - 1; Psi = [math]::PI * $random.NextDouble(); Phi0 = 2 * [math]::PI * $random.NextDouble() }
}

function Get-Noise { New-SimulatedData @network -MinFrequency 59.8 -MaxFrequency 61.2 -Seed 1 }

# One value that is true or false for each trial.
function Get-Trial([string] $Name) {
    $band = @{ F0 = 60, 61; F1 = -1e-9, 0 }
    switch -Regex ($Name) {
        '^(Threshold|Segments)$' {
            $threshold, $segments = $Name -eq 'Segments' ? (130, 16) : (50, 1)
            $noise = Get-Noise
            $limit = $noise | Get-UpperLimit @band -Threshold $threshold -Segments $segments -Seed 1
            $noise | Invoke-InjectionStudy @band -H0 $limit.H0 -Isotropic -GlitchCount 0 -Segments $segments -Search Grid -Steps 1 -Count $Count -Seed 2 |
                ForEach-Object { $_.InjectedTwoF -gt $threshold }
        }
        '^FollowUp$' {
            $stars = @{
                CandidateError = @{ F0 = 2e-5; F1 = 5e-11; Alpha = 0.02; Delta = 0.02 }
                GlitchesPerYear = 50
                DeltaF0 = New-Prior -GlitchPopulation 1e-12, 1e-4
                TimingNoise = 1e-10
            }
            $noise = Get-Noise
            $limit = $noise | Get-UpperLimit @band @stars -Seed 1
            Write-Host "$limit, with the error $($limit.H0Error) and $($limit.Fit)"
            ($noise | Invoke-InjectionStudy @band @stars -H0 $limit.H0 -Isotropic -Search FollowUp -Count $Count -Seed 2).Kept
        }
        '^NarrowBand$' {
            foreach ($trial in 1..$Count) {
                $wave = $pulsar + (Get-Orientation) + @{ H0 = 4e-25 + 6e-25 * $random.NextDouble(); DeltaPhi = 6.28 * $random.NextDouble() }
                'F0', 'F1' | ForEach-Object { $wave[$_] *= 1 + 2e-4 * (2 * $random.NextDouble() - 1) }
                $result = New-SimulatedData @wave @network -MinFrequency 59.93 -MaxFrequency 60.07 -Seed $trial |
                    Invoke-NarrowBandSearch -Candidate $pulsar -Width 2e-4 -Seed $trial
                $result.UpperLimit -ge $wave.H0
            }
        }
        '^Transient' {
            $search = $Name -eq 'Transient' ? @{ TransientWindow = 'Rectangular' } : @{ TransientWindow = 'Exponential'; F0 = 59.99999, 60.00001; Step = '3h' }
            foreach ($trial in 1..$Count) {
                $duration = 86400 * (0.25 + $random.NextDouble())
                $wave = $pulsar + (Get-Orientation) + @{
                    H0 = 1.5e-24 + 1.5e-24 * $random.NextDouble()
                    TransientWindow = $search.TransientWindow
                    TransientStart = $pulsar.GlitchTime + (3 * 86400 - $duration) * $random.NextDouble()
                    TransientDuration = $duration
                }
                $wave.F0 += $search.F0 ? 2e-5 * ($random.NextDouble() - 0.5) : 0
                $limit = New-SimulatedData @wave @network -Seed $trial | Invoke-TransientSearch -Candidate $pulsar @search -OffSourceCount 0 |
                    Get-UpperLimit -TransientDuration $duration -Seed $trial
                $limit.H0 -ge $wave.H0
            }
        }
        '^FalseAlarm$' {
            foreach ($trial in 1..$Count) {
                $result = New-SimulatedData @network -MinFrequency 59.9 -MaxFrequency 60.1 -Seed $trial |
                    Invoke-NarrowBandSearch -Candidate $pulsar -Width ($trial % 2 ? 3e-4 : 2e-5) -SkipUpperLimit
                $result.FalseAlarmProbability -gt 0.05
            }
        }
    }
}

# Each rate must lie within three of its sampling errors.
Complete-Check @(foreach ($name in $Case) {
    $share = Get-Fraction @(Get-Trial $name) { $_ }
    [pscustomobject] @{ Case = $name; Trials = $Count; Percent = 100 * $share; Holds = [math]::Abs($share - 0.95) -le 3 * [math]::Sqrt(0.95 * 0.05 / $Count) }
})
