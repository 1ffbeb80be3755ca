<#
.SYNOPSIS
Times whole cmdlets beside the peer: PyFstat itself if a Python that has it is named, and else its times in peer/times.json.
#>
param(
    # A pattern for the names of the workloads to run.
    [string] $Workload = '.',

    # A Python that has PyFstat.
    [string] $Python = $env:GLITCHSEARCH_PYTHON,

    # Writes the peer's new times to peer/times.json.
    [switch] $Store,

    # The folder with reference/ and challenge/.
    [string] $Cases = ($env:GLITCHSEARCH_CASES ?? (Join-Path $PSScriptRoot '../../shared'))
)

. (Join-Path $PSScriptRoot 'Common.ps1')

# The folder of a case; nothing where it cannot be had. The year-long cases are simulated on first use.
function Get-Case([string] $Name) {
    $reference, $made, $maker = (Join-Path $Cases "reference/$Name"), (Join-Path $Output $Name), (Join-Path $Cases 'challenge/make.py')
    if (Test-Path -LiteralPath $reference) {
        return Convert-Path -LiteralPath $reference
    }
    if ($Name -eq 'wide-band') {
        # The paper's source without its glitch, in the band that LALSuite's resampling needs.
        $data = New-SimulatedData @Source -MinFrequency 29.94 -MaxFrequency 30.06 -Seed 1
        $null = $data | Export-Sft -LiteralPath (New-Item -ItemType Directory -Force $made).FullName -Force
        $data.Signal | Select-Object F0, F1, Alpha, Delta, ReferenceTime | ConvertTo-Json |
            ForEach-Object { "{ ""Signal"": $_, ""SqrtSn"": [1e-22] }" } | Set-Content -LiteralPath (Join-Path $made 'case.json')
        return $made
    }
    if ($Name -eq 'one-glitch') {
        return Convert-Path -LiteralPath (Join-Path $Root 'tests/GlitchSearch.Tests/reference/small-glitch')
    }
    if ($Name -like '*-smooth' -and (Test-Path -LiteralPath $maker)) {
        if (-not (Test-Path -LiteralPath (Join-Path $made 'truth.json'))) {
            $null = & ($Python ? $Python : '/usr/bin/python3') -B $maker $Name 1 $made
        }
        $made
    }
}

function Invoke-Peer([string] $Folder, [string] $Name) {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $result = & $Python (Join-Path $PSScriptRoot 'peer/pyfstat_driver.py') $Folder $Name | Select-Object -Last 1 | ConvertFrom-Json -AsHashtable
    $result.wholeProcess = $watch.Elapsed.TotalSeconds
    $result
}

$stored = Join-Path $PSScriptRoot 'peer/times.json'
$peer = Get-Content -LiteralPath $stored | ConvertFrom-Json -AsHashtable
$fresh = @{}
$Python ? 'The peer runs after each workload.' : "The peer's times are stored ones, from the machine that docs/performance.md names."
''
'| Workload | GlitchSearch | Peer | Ratio | Largest 2F, or ln B: ours | The peer''s |'
'|---|---|---|---|---|---|'
foreach ($row in . (Join-Path $PSScriptRoot 'Workloads.ps1') | Where-Object Name -Match $Workload) {
    if (-not ($folder = Get-Case $row.Case)) {
        "| $($row.Name) | skipped: no case $($row.Case) in $Cases | | | | |"
        continue
    }

    $work = & $row.Prepare $folder (Get-ChildItem -LiteralPath $folder -Filter '*.sft').FullName
    $result = & $work
    $seconds = Measure-Warm $work
    $key = "$($row.Peer) on $($row.Case)"
    if ($Python -and -not $fresh[$key]) {
        $peer[$key] = $fresh[$key] = Invoke-Peer $folder $row.Peer
    }

    if (-not $peer[$key]) {
        "| $($row.Name) | $(Format-Time $seconds) | not stored | | | |"
        continue
    }

    $theirs = $peer[$key][$row.PeerTime]
    $found = foreach ($value in ($result.LnBayesFactor ?? $result.TwoF), ($peer[$key].lnB ?? $peer[$key].twoF)) { '{0:F1}' -f $value }
    "| $($row.Name) | $(Format-Time $seconds) | $(Format-Time $theirs) | $(Format-Number ($theirs / $seconds)) | $($found -join ' | ') |"
}

if ($Store) {
    $peer | ConvertTo-Json | Set-Content -LiteralPath $stored
}
