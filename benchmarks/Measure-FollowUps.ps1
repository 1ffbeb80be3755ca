<#
.SYNOPSIS
Times a list of follow-ups on the paper's example, on one thread and on two.
#>
param(
    [int] $Count = 50,

    # Each round takes one, two, two and one thread, so that a drift in the machine's speed cancels.
    [int] $Rounds = 1
)

. (Join-Path $PSScriptRoot 'Common.ps1')

$data = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
$candidates = foreach ($i in 1..$Count) {
    [pscustomobject] ($Sky + @{ Name = "outlier $i"; F0 = 30 + ($i - $Count / 2) * 2e-9; F1 = -1e-10; ReferenceTime = 1002160000 })
}

$null = Invoke-GlitchFollowUp -Data $data -Candidate $candidates[0, 1] -Seed 1
$runs = foreach ($threads in @(1, 2, 2, 1) * $Rounds) {
    $before = [Environment]::CpuUsage.TotalTime
    $time = Measure-Command { Invoke-GlitchFollowUp -Data $data -Candidate $candidates -Seed 1 -ThreadCount $threads }
    [pscustomobject] @{ Threads = $threads; Seconds = $time.TotalSeconds; Cores = ([Environment]::CpuUsage.TotalTime - $before) / $time }
}

$single, $double = $runs | Group-Object Threads | Sort-Object Name
$one, $two = $single, $double | ForEach-Object { ($_.Group.Seconds | Measure-Object -Average).Average }
"$Count follow-ups take $(Format-Time $one) on one thread and $(Format-Time $two) on two: $(Format-Number ($one / $two)) times less."
"Two threads keep $(Format-Number ($double.Group.Cores | Measure-Object -Average).Average) cores busy."
"In order, the runs took $(($runs.Seconds | ForEach-Object { Format-Time $_ }) -join ', ')."
