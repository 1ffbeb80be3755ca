<#
.SYNOPSIS
Measures the memory of an export over a long list: copies of real follow-ups, one in a hundred a glitch and the rest noise.
#>
param(
    [Parameter(Mandatory)] [string] $Path,
    [int] $Count = 10000
)

$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
Import-Module (Join-Path $PSScriptRoot '../GlitchSearch.psd1')

$star = @{ F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }
$data = New-SimulatedData @star -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Detector H1, L1 -MinFrequency 29.8 -MaxFrequency 30.2 -Seed 1
$glitch = $data | Invoke-GlitchFollowUp -Candidate $star -Seed 1
$noise = $data | Invoke-GlitchFollowUp -Candidate @{ F0 = 30.05; F1 = -1e-10; Alpha = 4; Delta = -0.5 } -Seed 1
$process = [Diagnostics.Process]::GetCurrentProcess()
$started = $process.TotalProcessorTime

function Write-Memory([string] $When) {
    $heap = [GC]::GetTotalMemory($true)
    $process.Refresh()
    $seconds = ($process.TotalProcessorTime - $started).TotalSeconds
    Write-Host ('{0,8}: {1:F1} MB in use, peak working set {2:F0} MB, {3:F1} CPU-seconds' -f $When, ($heap / 1e6), ($process.PeakWorkingSet64 / 1e6), $seconds)
}

$export = $Path -like '*.html' ? 'Export-SearchReport' : 'Export-SearchResult'
$file = 1..$Count | ForEach-Object {
    if ($_ -in ($Count / 10), ($Count / 2), $Count) { Write-Memory $_ }
    $copy = ($_ % 100 -eq 0 ? $glitch : $noise).'<Clone>$'()
    $copy.Candidate = $copy.Candidate.'<Clone>$'()
    $copy.Candidate.Name = "outlier-$_"
    $copy.Candidate.ClusterSize = 1 + $_ % 7
    $copy.TwoF += ($_ * 7919 % $Count) / $Count
    $copy
} | & $export $Path -Force
Write-Memory 'End'
'{0}, {1}: {2:F1} MB' -f $glitch.Verdict, $noise.Verdict, ($file.Length / 1e6)
