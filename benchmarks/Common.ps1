# What the benchmark scripts share.

. (Join-Path $PSScriptRoot '../build/Common.ps1')
. (Join-Path $PSScriptRoot '../examples/Paper.ps1')
$PSNativeCommandUseErrorActionPreference = $true
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
$Output = (New-Item -ItemType Directory -Force (Join-Path $Artifacts 'benchmarks')).FullName

# The median of the runs that fit into a time, after a second in which .NET finishes compiling.
function Measure-Warm([scriptblock] $Work, [double] $Seconds = 2) {
    $times = foreach ($limit in 1, $Seconds) {
        $watch = [Diagnostics.Stopwatch]::StartNew()
        for ($runs = 0; $runs -lt ($limit -eq 1 ? 2 : 5) -or $watch.Elapsed.TotalSeconds -lt $limit; $runs++) {
            (Measure-Command $Work).TotalSeconds
        }
    }
    Get-Median ($times | Select-Object -Last $runs)
}

function Format-Number([double] $Value) {
    $digits = 2 - [math]::Floor([math]::Log10($Value))
    $rounded = [math]::Round($Value * [math]::Pow(10, $digits)) / [math]::Pow(10, $digits)
    $rounded.ToString('0.####', [cultureinfo]::InvariantCulture)
}

function Format-Time([double] $Seconds) {
    $scale, $unit = $Seconds -ge 1 ? (1, 's') : $Seconds -ge 1e-3 ? (1e3, 'ms') : $Seconds -ge 1e-6 ? (1e6, 'us') : (1e9, 'ns')
    "$(Format-Number ($Seconds * $scale)) $unit"
}
