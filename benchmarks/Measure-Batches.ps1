<#
.SYNOPSIS
Measures the cost of a unit in a small batch and a large one, the submission of a very long list, and the memory of a piped one.
#>
param(
    [int[]] $Units = (1000, 50000),

    # The candidates that are submitted, and those that are followed up in a pipeline.
    [int] $Count = 1000000,
    [int] $Piped = 4096
)

. (Join-Path $PSScriptRoot 'Common.ps1')

function Measure-Cpu([scriptblock] $Work) {
    $before = [Environment]::CpuUsage.TotalTime
    $null = & $Work
    ([Environment]::CpuUsage.TotalTime - $before).TotalSeconds
}

# Rows as a toplist gives them, in no order of frequency.
function Get-Row([int] $Rows) {
    $random = [Random]::new(1)
    for ($i = 0; $i -lt $Rows; $i++) {
        [GlitchSearch.Signals.Candidate] @{ Name = "row $i"; Spins = [double[]] ((100.2 + 9.6 * $random.NextDouble()), -1e-10); Alpha = 1.46; Delta = 0.38 }
    }
}

$scratch = [IO.Directory]::CreateTempSubdirectory().FullName
try {
    $data = New-SimulatedData -Duration 2d -MinFrequency 100 -MaxFrequency 110 -Seed 1
    $null = $data | Export-Sft $scratch
    $catalog = Get-SftCatalog -LiteralPath $scratch

    # The follow-ups are the same in each batch, and as quick as can be. The batches take turns, so that warming up favours none.
    $quick = @{ TemplateCount = 4; OffSourceCount = 0; Seed = 1 }
    $Units | ForEach-Object { $null = Get-Row $_ | Submit-GlitchBatch (Join-Path $scratch $_) -Data $data @quick -NoStart }
    $times = foreach ($unit in 0..149) {
        foreach ($size in $Units) {
            @{ Size = $size; Seconds = Measure-Cpu { Invoke-GlitchBatchUnit (Join-Path $scratch $size) $unit -ThreadCount 1 } }
        }
    }
    $times | Group-Object Size | ForEach-Object { "A unit of a batch of $($_.Name) takes $(Format-Time (Get-Median $_.Group.Seconds)) of CPU." }

    $folder = Join-Path $scratch 'long'
    $making = Measure-Cpu { Get-Row $Count | Out-Null }
    $submitting = (Measure-Cpu { Get-Row $Count | Submit-GlitchBatch $folder -Data $catalog @quick -NoStart }) - $making
    $bytes = ([IO.DirectoryInfo]::new($folder).GetFiles() | Measure-Object Length -Sum).Sum
    "A list of $Count is prepared as $((Get-GlitchBatch $folder).UnitCount) units in $(Format-Time $submitting) of CPU " +
        "and $(Format-Number ($bytes / 1e6)) MB of disk."
    if (-not $IsWindows) {
        "Its DAG and the inputs of its jobs take $(Format-Time (Measure-Cpu { Submit-GlitchBatch $folder -Engine HTCondor -NoStart })) more."
    }
    "The process peaks at $(Format-Number ([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1e6)) MB."

    $done = 0
    Get-Row $Piped | Invoke-GlitchFollowUp -Data $catalog @quick | ForEach-Object {
        if (++$done % 1024 -eq 0) { "After $done piped candidates the heap holds $(Format-Number ([GC]::GetTotalMemory($true) / 1e6)) MB." }
    }
}
finally {
    [IO.Directory]::Delete($scratch, $true)
}
