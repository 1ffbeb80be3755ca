# The seeded corpus of follow-ups. A case is a random star in H1 and L1, and a candidate that is off by up to two of its stated errors.

. (Join-Path $PSScriptRoot 'Common.ps1')

# The errors of a search that is coherent for hours, and of one that is coherent for days. The sky's is in radians times hertz.
$AllSky = @{ F0 = 1.4e-4; F1 = 5e-12; Sky = 1.5 }
$Deep = @{ F0 = 2e-6; F1 = 3e-13; Sky = 0.1 }
$Start = 1e9

# Timing noise with a power-law spectrum of the phase, which the follow-up does not model. A walk in frequency has the index 4.
function New-PowerLawPhase([Random] $Random, [double] $Span, [double] $Index, [double] $Radians) {
    $count = 256
    $times, $cycles = [double[]] (0..$count).ForEach({ $Start - 600 + ($Span + 1200) * $_ / $count }), [double[]]::new($count + 1)

    # Sinusoids of 1 to 32 periods in the span; that of two periods has so many radians, rms.
    for ($k = 2; $k -le 64; $k++) {
        $height = $Radians / (2 * [math]::PI) * [math]::Pow($k / 4, -$Index / 2) * [math]::Sqrt(-2 * [math]::Log(1 - $Random.NextDouble()))
        $angle = 2 * [math]::PI * $Random.NextDouble()
        for ($i = 0; $i -le $count; $i++) { $cycles[$i] += $height * [math]::Cos([math]::PI * $k * $i / $count + $angle) }
    }
    [GlitchSearch.Signals.PhaseTable]::new($times, $cycles)
}

# Simulates and follows up one case. A range is drawn uniformly in the logarithm.
function Invoke-Case {
    param(
        [int] $Seed,
        [double] $Days,
        [double[]] $TwoF = 0,
        [hashtable] $Errors = $Deep,
        [double[]] $TimingNoise = 0,
        [double[]] $SpinDownNoise = 0,
        [double] $PowerLawIndex,
        [int] $GlitchCount,
        [double[]] $Jump = (2e-6, 5e-5),
        [double[]] $SpinDownJump = (1e-4, 1e-2),
        [hashtable] $FollowUp = @{}
    )

    $random = [Random]::new([int] (($Seed * 2654435761L) % [int]::MaxValue))
    function Get-Uniform([double] $Low, [double] $High) { $Low + ($High - $Low) * $random.NextDouble() }
    function Get-Drawn([double[]] $Range) { $share = $random.NextDouble(); $Range[0] ? $Range[0] * [math]::Pow($Range[-1] / $Range[0], $share) : 0 }

    $span = $Days * 86400
    $star = @{
        F0 = Get-Drawn 50, 300; F1 = -(Get-Drawn 2e-11, 2e-9); Alpha = Get-Uniform 0 6.28; Delta = [math]::Asin((Get-Uniform -0.95 0.95))
        CosIota = Get-Uniform -1 1; Psi = Get-Uniform -0.78 0.78; Phi0 = Get-Uniform 0 6.28; ReferenceTime = $Start + $span / 2
    }
    $walk = @{ TimingNoise = Get-Drawn $TimingNoise; SpinDownNoise = Get-Drawn $SpinDownNoise }
    $strength = Get-Drawn $TwoF

    # Each glitch has its own part of the middle 80 % of the data.
    $glitches = @(for ($k = 0; $k -lt $GlitchCount; $k++) {
            $place = $GlitchCount -gt 1 ? (Get-Uniform 0.15 0.85) : (Get-Uniform 0 1)
            [pscustomobject] @{ Time = $Start + $span * (0.1 + 0.8 * ($k + $place) / $GlitchCount); F0 = Get-Drawn $Jump; F1 = $star.F1 * (Get-Drawn $SpinDownJump) }
        })
    $model = $GlitchCount ? @{ GlitchTime = $glitches.Time; DeltaF0 = $glitches.F0; DeltaF1 = $glitches.F1 } : @{}
    if ($PowerLawIndex) {
        $model.Candidate = [GlitchSearch.Signals.Candidate] @{ Wander = New-PowerLawPhase $random $span $PowerLawIndex (Get-Drawn 0.1, 1) }
    }

    $reach = 1.1e-4 * $star.F0 - $star.F1 * $span / 2 + 0.035
    $network = @{ Detector = 'H1', 'L1'; StartTime = $Start; MinFrequency = $star.F0 - $reach; MaxFrequency = $star.F0 + $reach; ThreadCount = 1 }
    $steady = $star + @{ H0 = 1e-24 }
    $steady.F1 = 0
    $perDay = [math]::Pow((New-SimulatedData @steady @network -Duration 1d -Seed 1 | Get-PredictedFStatistic -AssumeSqrtSn 1e-22).Snr, 2)
    $h0 = 1e-24 * [math]::Sqrt($strength / $perDay / $Days)
    $data = New-SimulatedData @star @model @walk @network -H0 $h0 -Duration $span -Seed $Seed

    # The candidate has the spins of the longest stretch.
    $edges = @($Start) + @($glitches.ForEach({ $_.Time })) + ($Start + $span)
    $longest = 0..$GlitchCount | Sort-Object { $edges[$_] - $edges[$_ + 1] } -Top 1
    $candidate = @{ F0 = $star.F0; F1 = $star.F1; Alpha = $star.Alpha; Delta = $star.Delta; ReferenceTime = $star.ReferenceTime }
    foreach ($glitch in $glitches | Select-Object -First $longest) {
        $candidate.F0 += $glitch.F0 + $glitch.F1 * ($star.ReferenceTime - $glitch.Time)
        $candidate.F1 += $glitch.F1
    }
    $stated = @{ F0 = $Errors.F0; F1 = $Errors.F1; Alpha = $Errors.Sky / $star.F0 / [math]::Cos($star.Delta); Delta = $Errors.Sky / $star.F0 }
    foreach ($name in 'F0', 'F1', 'Alpha', 'Delta') {
        $candidate[$name] += $stated[$name] * (Get-Uniform -2 2)
        $candidate["${name}_err"] = $stated[$name]
    }

    # The bins alone, so that the follow-up knows nothing of the simulation.
    $blind = [GlitchSearch.Data.SftData]::new($data.Series, $data.SftDuration, $data.FirstBin)
    $before = [Environment]::CpuUsage.TotalTime
    $result = $blind | Invoke-GlitchFollowUp -Candidate $candidate -OffSourceCount 0 -Seed 1 -ThreadCount 1 @FollowUp
    $rows = $result.Searches[$result.GlitchCount].Summary
    function Test-Interval([string] $Name, [double] $Truth) {
        $row = $rows | Where-Object Name -EQ $Name
        $row -and $GlitchCount -eq 1 ? [int] ($row.Lower90 -le $Truth -and $Truth -le $row.Upper90) : $null
    }
    $interval = $result.TimingNoiseInterval
    [pscustomobject] @{
        Seed = $Seed; TwoF = $strength; TimingNoise = $walk.TimingNoise; Glitches = $GlitchCount; Jump = $GlitchCount ? $glitches[0].F0 : 0
        Verdict = "$($result.Verdict)"; GlitchCount = $result.GlitchCount; NoGlitch = $result.GlitchCountProbability[0]
        TrackTwoF = $result.TrackTwoF; SmallestGlitch = $result.SmallestGlitch; WeakestTwoF = $result.WeakestTwoF
        HoldsNoise = $interval ? [int] ($interval[0] -le $walk.TimingNoise -and $walk.TimingNoise -le $interval[1]) : $null
        HoldsJump = Test-Interval DeltaF0 $glitches[0].F0; HoldsSlope = Test-Interval DeltaF1 $glitches[0].F1; HoldsEpoch = Test-Interval GlitchTime $glitches[0].Time
        Seconds = ([Environment]::CpuUsage.TotalTime - $before).TotalSeconds
    }
}

# Runs so many cases from a first seed on, and keeps their rows in artifacts/corpus.
function Invoke-Corpus([string] $Name, [int] $FirstSeed, [int] $Count, [hashtable] $Case) {
    $rows = for ($i = 0; $i -lt $Count; $i++) { Invoke-Case -Seed ($FirstSeed + $i) @Case }
    $folder = New-Item -ItemType Directory -Force (Join-Path $PSScriptRoot '../artifacts/corpus')
    $rows | Export-Csv (Join-Path $folder "$Name.csv")
    $rows
}

function Format-Verdicts([object[]] $Rows) { ($Rows | Group-Object Verdict | ForEach-Object { "$($_.Name) $($_.Count)" }) -join ', ' }
