<#
.SYNOPSIS
Times the kernels and whole cmdlets, beside PyFstat where Python can import it, and prints the tables of docs/performance.md.
#>
param(
    # A folder with H1.sft and case.json: 50 days of the paper's example.
    [string] $Case = ($env:GLITCHSEARCH_CASE ?? (Join-Path $PSScriptRoot '../tests/GlitchSearch.Tests/reference/small-glitch')),

    # A Python that may have PyFstat.
    [string] $Python = ($env:GLITCHSEARCH_PYTHON ?? 'python3')
)

. (Join-Path $PSScriptRoot '../build/Common.ps1')
. (Join-Path $PSScriptRoot '../examples/Paper.ps1')
$PSNativeCommandUseErrorActionPreference = $true
$ProgressPreference = $WarningPreference = 'SilentlyContinue'
$file = Convert-Path -LiteralPath (Join-Path $Case 'H1.sft')
$output = (New-Item -ItemType Directory -Force (Join-Path $Artifacts 'benchmarks')).FullName

function Invoke-Peer([string] $Workload) {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $lines = & $Python (Join-Path $PSScriptRoot 'peer/pyfstat_driver.py') $Case $Workload
    $lines | Select-Object -Last 1 | ConvertFrom-Json | Add-Member -PassThru wholeProcess $watch.Elapsed.TotalSeconds
}

# The median of several runs, after as many that warm the process.
function Measure-Warm([scriptblock] $Work, [int] $Runs = 15) {
    Get-Median (1..(2 * $Runs) | ForEach-Object { (Measure-Command $Work).TotalSeconds } | Select-Object -Last $Runs)
}

function Format-Time([double] $Seconds) {
    $scale, $unit = $Seconds -ge 1 ? (1, 's') : $Seconds -ge 1e-3 ? (1e3, 'ms') : $Seconds -ge 1e-6 ? (1e6, 'us') : (1e9, 'ns')
    [string]::Format([cultureinfo]::InvariantCulture, '{0:G3} {1}', $Seconds * $scale, $unit)
}

function Format-Row([string] $Name, [double] $Ours, [double] $Baseline) {
    $Baseline -gt 0 ? "| $Name | $(Format-Time $Ours) | $(Format-Time $Baseline) | $([math]::Round($Baseline / $Ours, $Baseline -lt 10 * $Ours ? 2 : 0))x |" : "| $Name | $(Format-Time $Ours) | | |"
}

Invoke-DotnetBuild 'benchmarks/GlitchSearch.Benchmarks/GlitchSearch.Benchmarks.csproj'
dotnet (Join-Path $PSScriptRoot 'GlitchSearch.Benchmarks/bin/Release/net10.0/GlitchSearch.Benchmarks.dll') $file $output | Out-File -LiteralPath (Join-Path $output 'kernels.log')
$kernels = Get-Content -LiteralPath (Join-Path $output 'kernels.json') | ConvertFrom-Json

$chain = @{ Start = 'Prior'; Temperatures = 3; Walkers = 100; BurnIn = 250; Steps = 250; Seed = 1 }

# One and two threads take turns, so that a change in the machine's speed reaches both.
$pairs = 1..120 | ForEach-Object {
    , @(foreach ($threads in 1, 2) { (Measure-Command { Import-Sft -LiteralPath $file | Invoke-GlitchMcmc @Priors @chain -ThreadCount $threads }).TotalSeconds })
} | Select-Object -Last 60
$mcmc, $mcmcOnTwo = foreach ($column in 0, 1) { Get-Median $pairs.ForEach({ $_[$column] }) }
$grid = Measure-Warm { Import-Sft -LiteralPath $file | Invoke-GlitchGrid @Priors -Steps 20 -ThreadCount 1 }
$bayes = Measure-Warm { Import-Sft -LiteralPath $file | Get-BayesFactor @Priors -ThreadCount 2 }
$followUp = Measure-Warm { Import-Sft -LiteralPath $file | Invoke-GlitchFollowUp @Priors -ThreadCount 2 -Seed 1 } 3
$simulate = Measure-Warm { New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 -ThreadCount 1 } 60
$simulateToFile = Measure-Warm {
    New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 -ThreadCount 1 | Export-Sft -LiteralPath $output -Force
}
$cold = Measure-Warm { Invoke-Script 'benchmarks/Invoke-ColdSearch.ps1' $file } 3

$version = try { (Invoke-Peer 'probe' 2>$null).version } catch { $null }
$baseline = @{}
if ($version) {
    foreach ($workload in 'template-fixed', 'template-moving', 'mcmc', 'grid', 'simulate', 'bayes') {
        $baseline[$workload] = Invoke-Peer $workload
    }
    "Baseline: $version, in the same run."
}
else {
    $plain = $kernels.Plain.Seconds
    $baseline = @{ 'template-fixed' = @{ seconds = $plain }; 'template-moving' = @{ seconds = $plain }; mcmc = @{ seconds = 150000 * $plain }; grid = @{ seconds = 160000 * $plain } }
    "Baseline: our own plain kernel, times the number of templates, because $Python cannot import PyFstat."
}

''
'| Workload | GlitchSearch | Baseline | Ratio |'
'|---|---|---|---|'
Format-Row 'One glitch template, fixed sky' $kernels.FixedSky.Seconds $baseline['template-fixed'].seconds
Format-Row 'One glitch template, moving sky' $kernels.MovingSky.Seconds $baseline['template-moving'].seconds
Format-Row 'Glitch MCMC, 3 x 100 x 500, from the prior' $mcmc $baseline['mcmc'].seconds
Format-Row 'The same on two threads, against one' $mcmcOnTwo $mcmc
Format-Row 'Glitch grid, 20^4' $grid $baseline['grid'].seconds
Format-Row 'Simulating 50 days' $simulate $baseline['simulate'].seconds
Format-Row 'The same, flushed to a file' $simulateToFile $baseline['simulate'].seconds
Format-Row 'ln B, two threads' $bayes $baseline['bayes'].seconds
Format-Row 'New process: import, load, MCMC, print' $cold $baseline['mcmc'].wholeProcess
Format-Row 'Follow-up, two threads' $followUp 0
''
if ($version) {
    $ours = Import-Sft -LiteralPath $file | Get-BayesFactor @Priors
    "ln B: $($ours.LnBayesFactor) +/- $($ours.LnError); PyFstat $($baseline['bayes'].lnB) +/- $($baseline['bayes'].lnBError)."
    "Largest 2F of the MCMC: $((Import-Sft -LiteralPath $file | Invoke-GlitchMcmc @Priors @chain).TwoF); PyFstat $($baseline['mcmc'].twoF)."
    ''
}

'| Kernel | Time per template | Against 50 days | Memory against 50 days |'
'|---|---|---|---|'
foreach ($kernel in $kernels.PSObject.Properties | Where-Object Name -Match 'FixedSky|MovingSky.') {
    $base = $kernel.Name -like 'Fixed*' ? $kernels.FixedSky : $kernels.MovingSky50Days
    "| $($kernel.Name) | $(Format-Time $kernel.Value.Seconds) | $([math]::Round($kernel.Value.Seconds / $base.Seconds, 1)) | $([math]::Round($kernel.Value.Bytes / $base.Bytes, 1)) |"
}
''
"The plain kernel takes $(Format-Time $kernels.Plain.Seconds) a template, and one vector multiply-add $(Format-Time $kernels.MultiplyAdd.Seconds)."
Invoke-Script 'benchmarks/Measure-Memory.ps1'
