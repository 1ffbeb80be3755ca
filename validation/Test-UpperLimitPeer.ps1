<#
.SYNOPSIS
Sets limits for a threshold here and with LALSuite's lalpulsar_ComputeFstatMCUpperLimit, on the same SFT files. They must agree within 3 %.
#>
param([string] $Program = 'lalpulsar_ComputeFstatMCUpperLimit')

. (Join-Path $PSScriptRoot 'Common.ps1')

$random = [Random]::new(23)
function Get-DutyCycle([int] $Count, [double] $Length, [double] $Share) {
    0..($Count - 1) | Where-Object { $random.NextDouble() -lt $Share } | ForEach-Object { 1100000000 + $Length * $_ }
}

$cases = @(
    @{
        Name = 'H1 and L1, 20 days'
        Data = @{ Detector = 'H1', 'L1'; Duration = '20d'; SqrtSn = 1e-23 }
        F0 = 100; Alpha = 1; Delta = 0.4; Threshold = 60; Confidence = 0.95
    }
    @{
        Name = 'Three unequal detectors with gaps, near the pole'
        Data = @{
            Timestamps = @{ H1 = Get-DutyCycle 1440 1800 0.7; L1 = Get-DutyCycle 1440 1800 0.5; V1 = Get-DutyCycle 960 1800 0.8 }
            SqrtSn = @{ H1 = 4e-24; L1 = 6e-24; V1 = 1.2e-23 }
        }
        F0 = 412; Alpha = 4.2; Delta = -1.4; Threshold = 42; Confidence = 0.9
    }
    @{
        Name = 'L1 alone, 30 hours of 900 s SFTs'
        Data = @{ Detector = 'L1'; Duration = '30h'; SftDuration = 900; SqrtSn = 5e-23 }
        F0 = 23; Alpha = 2.25; Delta = 0.05; Threshold = 110; Confidence = 0.95
    }
)

$folder = Join-Path ([IO.Path]::GetTempPath()) ([IO.Path]::GetRandomFileName())
try {
    Complete-Check @(foreach ($case in $cases) {
        $sfts = New-Item -ItemType Directory (Join-Path $folder $case.F0)
        $simulation = $case.Data
        $null = New-SimulatedData @simulation -MinFrequency ($case.F0 - 0.25) -MaxFrequency ($case.F0 + 0.35) -Seed 1 | Export-Sft $sfts

        $before = [Environment]::CpuUsage.TotalTime
        $limit = Get-SftCatalog $sfts |
            Get-UpperLimit -F0 $case.F0, ($case.F0 + 0.1) -Alpha $case.Alpha -Delta $case.Delta -Threshold $case.Threshold -Confidence $case.Confidence -Seed 1
        $seconds = ([Environment]::CpuUsage.TotalTime - $before).TotalSeconds

        $lines = & $Program "--alpha=$($case.Alpha)" "--delta=$($case.Delta)" "--freq=$($case.F0)" '--freq-band=0.1' "--loudest-2F=$($case.Threshold)" `
            "--false-dism=$(1 - $case.Confidence)" "--sft-patt=$sfts/*.sft" 2> $null
        $peer = [double] [regex]::Matches("$lines", '\bh0=([0-9.e+-]+)')[-1].Groups[1].Value
        [pscustomobject] @{
            Case = $case.Name
            H0 = '{0:0.000e0}' -f $limit.H0
            LALSuite = '{0:0.000e0}' -f $peer
            Ratio = '{0:F4}' -f ($limit.H0 / $peer)
            CpuSeconds = $seconds
            Holds = [math]::Abs($limit.H0 / $peer - 1) -le 0.03
        }
    })
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -ErrorAction Ignore
}
