<#
.SYNOPSIS
Times a list of follow-ups on the paper's example, on one thread and on two.
#>
param([int] $Count = 50)

. (Join-Path $PSScriptRoot 'Common.ps1')

$data = New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
$candidates = foreach ($i in 1..$Count) {
    [pscustomobject] ($Sky + @{ Name = "outlier $i"; F0 = 30 + ($i - $Count / 2) * 2e-9; F1 = -1e-10; ReferenceTime = 1002160000 })
}

$null = Invoke-GlitchFollowUp -Data $data -Candidate $candidates[0, 1] -Seed 1
$one, $two = foreach ($threads in 1, 2) {
    (Measure-Command { Invoke-GlitchFollowUp -Data $data -Candidate $candidates -Seed 1 -ThreadCount $threads }).TotalSeconds
}
"$Count follow-ups take $(Format-Time $one) on one thread and $(Format-Time $two) on two: $(Format-Number ($one / $two)) times less."
