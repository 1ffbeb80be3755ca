<#
.SYNOPSIS
Draws signals from the amplitude priors, and checks that the intervals and the upper limit hold the truth at their stated rates.
#>
param(
    [int] $Count = 500,
    [ValidateSet('Heterodyned', 'SFTs', 'Glitch', 'Search')]
    [string[]] $Case = @('Heterodyned', 'SFTs', 'Glitch', 'Search'),
    [int] $ThreadCount = [Environment]::ProcessorCount
)

. (Join-Path $PSScriptRoot 'Common.ps1')

$PSDefaultParameterValues = @{ '*:ThreadCount' = $ThreadCount }
$names = 'H0', 'CosIota', 'Psi', 'Phi0'
$star = @{ F0 = 200.1; F1 = -1e-10; Alpha = 0.4; Delta = 0.6; ReferenceTime = 1000200000 }
$file = Join-Path ([IO.Path]::GetTempPath()) "$([IO.Path]::GetRandomFileName()).txt"

# 2000 samples in stretches of 1 to 60 minutes. The noise power drifts by a factor of seven, and one sample in 500 is an outlier.
function New-HeterodynedNoise([Random] $Random) {
    $draws = (New-Prior -Normal 0, 1e-24).Sample(4000, $Random.Next())
    $time = 1e9
    $rows = foreach ($i in 0..1999) {
        $time += $Random.Next(30) -eq 0 ? $Random.Next(120, 7200) : 60
        $level = [math]::Exp(0.5 * [math]::Sin($i / 150)) * ($Random.Next(500) -eq 0 ? 100 : 1)
        "$time $($level * $draws[2 * $i]) $($level * $draws[2 * $i + 1])"
    }
    [IO.File]::WriteAllLines($file, $rows)
    Import-Heterodyned -LiteralPath $file -Candidate $star -Detector H1
}

# The signal-to-noise ratio is about 20 at the top of each prior of H0.
function Get-Posterior([string] $Name, [hashtable] $Truth, [Random] $Random) {
    $top = $Name -eq 'Heterodyned' ? 2e-24 : 8e-24
    $Truth.H0 = $top * $Random.NextDouble()
    $sfts = @{ Duration = '5d'; Detector = 'H1', 'L1'; Seed = $Random.Next() }
    switch ($Name) {
        Heterodyned { New-HeterodynedNoise $Random | New-SimulatedData @Truth | Get-AmplitudePosterior -H0 0, $top }
        SFTs { New-SimulatedData @star @Truth @sfts | Get-AmplitudePosterior -H0 0, $top }
        Glitch {
            $glitch = @{ GlitchTime = 1e9 + 86400 * (1 + 3 * $Random.NextDouble()); DeltaF0 = 1e-5 }
            New-SimulatedData @star @Truth @sfts @glitch -DeltaPhi (2 * [math]::PI * $Random.NextDouble()) |
                Get-AmplitudePosterior -H0 0, $top -Candidate ($star + $glitch) -KnownPhaseJump:$false
        }
        Search {
            $drawn = $star.Clone()
            $drawn.F0 += 2e-5 * ($Random.NextDouble() - 0.5)
            $drawn.F1 += 4e-11 * ($Random.NextDouble() - 0.5)
            New-SimulatedData @drawn @Truth @sfts |
                Invoke-GlitchMcmc -F0 200.09999, 200.10001 -F1 -1.2e-10, -0.8e-10 -GlitchCount 0 -Walkers 20 -Seed 1 |
                Get-AmplitudePosterior -H0 0, $top
        }
    }
}

# The whole periods that bring an angle into the range in which the posterior reports it.
function Get-Turn([double] $Angle, [double[]] $Samples, [double] $Period) {
    $middle = ([Linq.Enumerable]::Min($Samples) + [Linq.Enumerable]::Max($Samples)) / 2
    [math]::Round(($middle - $Angle) / $Period)
}

try {
    Complete-Check @(foreach ($name in $Case) {
        $random = [Random]::new(14)
        $hits = foreach ($run in 1..$Count) {
            $truth = @{
                CosIota = 2 * $random.NextDouble() - 1
                Psi = [math]::PI / 2 * $random.NextDouble()
                Phi0 = 2 * [math]::PI * $random.NextDouble()
            }
            $result = Get-Posterior $name $truth $random

            # A quarter turn of Psi with half a turn of Phi0 is the same wave.
            $quarters = Get-Turn $truth.Psi $result.GetSamples('Psi') ([math]::PI / 2)
            $truth.Psi += $quarters * [math]::PI / 2
            $truth.Phi0 += $quarters * [math]::PI
            $truth.Phi0 += 2 * [math]::PI * (Get-Turn $truth.Phi0 $result.GetSamples('Phi0') (2 * [math]::PI))

            $hit = @{ Limit = $truth.H0 -le $result.UpperLimit }
            foreach ($row in $result.Summary) {
                $value = $truth[$row.Name]
                $hit["$($row.Name) 50"] = $value -ge $row.Lower50 -and $value -le $row.Upper50
                $hit["$($row.Name) 90"] = $value -ge $row.Lower90 -and $value -le $row.Upper90
            }
            $hit
        }

        # Each rate must lie within three of its sampling errors.
        $rates = [ordered] @{}
        $names | ForEach-Object { $rates["$_ 50"] = 0.5; $rates["$_ 90"] = 0.9 }
        $rates.Limit = 0.95
        $row = [ordered] @{ Case = $name }
        $holds = $true
        foreach ($key in $rates.Keys) {
            $share = Get-Fraction $hits { $_[$key] }
            $row[$key] = '{0:F1}' -f (100 * $share)
            $holds = $holds -and [math]::Abs($share - $rates[$key]) -le 3 * [math]::Sqrt($rates[$key] * (1 - $rates[$key]) / $Count)
        }
        [pscustomobject] ($row + @{ Holds = $holds })
    })
}
finally {
    [IO.File]::Delete($file)
}
