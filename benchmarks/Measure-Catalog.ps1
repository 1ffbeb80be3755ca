<#
.SYNOPSIS
Follows up a list that spans 10 GB of SFTs, directly and as a batch, in processes whose memory is capped. It fails if one passes the
cap or a verdict is wrong. The SFTs are a simulated year of H1 and L1, and are deleted at the end.
#>
param(
    [double] $Gigabytes = 10,

    # Candidates of noise, at random frequencies. Two signals are added to them.
    [int] $Count = 18,

    [long] $Cap = 1e9,

    # Where the SFTs are written.
    [string] $Folder = [IO.Path]::GetTempPath(),

    # The script calls itself for each step, so that each has a new process.
    [ValidateSet('All', 'List', 'Batch')]
    [string] $Step = 'All'
)

. (Join-Path $PSScriptRoot 'Common.ps1')

# A file holds 2 Hz of one detector, and a year of two detectors takes 0.505 GB a hertz.
$lowest, $width = 100, 2
$bands = [math]::Ceiling($Gigabytes / 0.505 / $width)
$star = @{ F1 = -1e-10; Alpha = 1.46; Delta = 0.38; ReferenceTime = 1015768000 }
$signals = ($lowest + 0.7), ($lowest + $bands * $width - 0.7)

if ($Step -eq 'All') {
    $scratch = [IO.Directory]::CreateDirectory((Join-Path $Folder ([IO.Path]::GetRandomFileName()))).FullName
    $limit = $env:DOTNET_GCHeapHardLimit
    try {
        foreach ($band in 0..($bands - 1)) {
            $low = $lowest + $band * $width
            $signal = $signals.Where({ $_ -gt $low -and $_ -lt $low + $width }, 'First').ForEach({ $star + @{ F0 = $_; H0 = 3e-24 } })[0] ?? @{}
            $null = New-SimulatedData @signal -Detector H1, L1 -Duration 365d -MinFrequency $low -MaxFrequency ($low + $width) -Seed $band |
                ForEach-Object { Export-Sft -Data $_ -Path $scratch -Label "Band$band" -MaxFrequency ($low + $width - 1 / 1800) }
            [GC]::Collect()
        }

        # The runtime refuses to let its heap pass this. PowerShell's code and stacks take the rest.
        $env:DOTNET_GCHeapHardLimit = '0x{0:X}' -f ($Cap - 200MB)
        foreach ($each in 'List', 'Batch') {
            Invoke-Script $PSCommandPath '-Gigabytes', $Gigabytes, '-Count', $Count, '-Cap', $Cap, '-Folder', $scratch, '-Step', $each
        }
    }
    finally {
        $env:DOTNET_GCHeapHardLimit = $limit
        [IO.Directory]::Delete($scratch, $true)
    }
    return
}

function Get-Peak { [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 }
function Get-Cpu { [Environment]::CpuUsage.TotalTime.TotalSeconds }

$began = Get-Cpu
$catalog = Get-SftCatalog -LiteralPath $Folder
$scanned = Get-Cpu
$random = [Random]::new(1)
$errors = @{ F0_err = 1e-6; F1_err = 1e-13 }
$list = @($signals.ForEach({ $star + $errors + @{ Name = 'signal'; F0 = $_ } })) +
    (1..$Count).ForEach({ $star + $errors + @{ Name = 'noise'; F0 = $lowest + 0.2 + $random.NextDouble() * ($bands * $width - 0.4) } })

# All results are kept, as a user would keep them.
$results = if ($Step -eq 'List') { $list | Invoke-GlitchFollowUp -Data $catalog -Seed 1 }
else { $list | Submit-GlitchBatch (Join-Path $Folder 'batch') -Data $catalog -Seed 1 | Receive-GlitchBatch }

$spent, $peak, $heap = ((Get-Cpu) - $scanned), (Get-Peak), [GC]::GetTotalMemory($true)
$verdicts = ($results | Group-Object { "$($_.Name) $($_.Verdict)" } | ForEach-Object { "$($_.Count) $($_.Name)" }) -join ', '
if ($Step -eq 'List') {
    "The catalogue of $(Format-Number ($catalog.Length / 1e9)) GB in $($catalog.FileCount) files takes $(Format-Time ($scanned - $began)) of CPU."
}
"${Step}: $($results.Count) candidates take $(Format-Time $spent) of CPU, and peak at $(Format-Number ($peak / 1e6)) MB. " +
    "With every result kept, the heap then holds $(Format-Number ($heap / 1e6)) MB. Verdicts: $verdicts."
if ($peak -gt $Cap -or $results.Count -ne $list.Count -or $results.Where({ ($_.Name -eq 'signal') -ne ($_.Verdict -eq 'Smooth') })) {
    throw 'The cap was passed, or a result is missing or wrong.'
}
