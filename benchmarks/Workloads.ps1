<#
.SYNOPSIS
The workloads that are timed beside the peer. Each names its case, its workload in peer/pyfstat_driver.py, and our side of it.
#>

# A candidate's parameters: three stated errors each way, or fixed where it states none.
function Get-OutlierPrior([string] $Folder) {
    $row = Import-Csv -LiteralPath (Join-Path $Folder 'candidate.csv')
    $priors = @{}
    foreach ($name in $row.PSObject.Properties.Name -notmatch '^Name$|_err$') {
        $value, $reach = [double] $row.$name, (3 * [double] $row."${name}_err")
        $priors[$name] = $reach -gt 0 ? (($value - $reach), ($value + $reach)) : $value
    }
    $priors
}

# The source that the peer's driver takes from a case.
function Get-Source([string] $Folder) {
    $facts = Join-Path $Folder 'case.json'
    $source = (Test-Path -LiteralPath $facts) ? (Get-Content -LiteralPath $facts | ConvertFrom-Json).Signal :
        (Import-Csv -LiteralPath (Join-Path $Folder 'candidate.csv'))
    $point = @{}
    foreach ($name in 'F0', 'F1', 'Alpha', 'Delta', 'ReferenceTime') {
        $point[$name] = [double] $source.$name
    }
    $point
}

# Each of these takes the case's folder and its files, and returns the work to time.
$outlierMcmc = {
    param([string] $Folder, [string[]] $Files)
    $search = (Get-OutlierPrior $Folder) + @{ GlitchCount = 0; Start = 'Prior'; Seed = 1; ThreadCount = 1 }
    { Import-Sft -LiteralPath $Files | Invoke-GlitchMcmc @search }.GetNewClosure()
}

$frequencyGrid = {
    param([string] $Folder, [string[]] $Files)
    $span = (Import-Sft -LiteralPath $Files).Duration
    $search = (Get-Source $Folder) + @{ GlitchCount = 0; Steps = 200000, 50; ThreadCount = 1 }
    $frequencies, $spinDowns = (199999 / 4 / $span), (49 / 2 / $span / $span)
    $search.F0 = ($search.F0 - $frequencies), ($search.F0 + $frequencies)
    $search.F1 = ($search.F1 - $spinDowns), ($search.F1 + $spinDowns)
    { Import-Sft -LiteralPath $Files | Invoke-GlitchGrid @search }.GetNewClosure()
}

$transientMap = {
    param([string] $Folder, [string[]] $Files)
    $start = (Import-Sft -LiteralPath $Files).StartTime
    $search = (Get-Source $Folder) + @{
        TransientWindow   = 'Exponential'
        TransientStart    = $start, ($start + 864000)
        TransientDuration = 43200, 734400
        Step              = 1800
        OffSourceCount    = 0
        ThreadCount       = 1
    }
    { Import-Sft -LiteralPath $Files | Invoke-TransientSearch @search }.GetNewClosure()
}

function New-PaperSearch([string] $Command, [hashtable] $Settings) {
    $search = $Priors + $Settings
    {
        param([string] $Folder, [string[]] $Files)
        $name, $arguments = $Command, $search
        { Import-Sft -LiteralPath $Files | & $name @arguments }.GetNewClosure()
    }.GetNewClosure()
}

$chain = @{ Start = 'Prior'; Temperatures = 3; Walkers = 100; BurnIn = 250; Steps = 250; Seed = 1; ThreadCount = 1 }
$simulation = { { New-SimulatedData @Source -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 -ThreadCount 1 | Export-Sft -LiteralPath $Output -Force } }
$newProcess = {
    param([string] $Folder, [string[]] $Files)
    $script:ColdFile = $Files[0]
    { Invoke-Script 'benchmarks/Invoke-ColdSearch.ps1' $script:ColdFile }
}

function New-Workload([string] $Name, [string] $Case, [string] $Peer, [scriptblock] $Prepare, [string] $PeerTime = 'seconds') {
    [pscustomobject] @{ Name = $Name; Case = $Case; Peer = $Peer; Prepare = $Prepare; PeerTime = $PeerTime }
}

New-Workload 'Coherent MCMC over spins and sky, a year' 'deep-smooth' 'outlier-mcmc' $outlierMcmc
New-Workload 'Coherent MCMC over spins and orbit, a year' 'binary-smooth' 'outlier-mcmc' $outlierMcmc
New-Workload 'Coherent grid, 200,000 x 50, 50 days' 'wide-band' 'resampled-grid' $frequencyGrid
New-Workload 'Coherent grid, 200,000 x 50, a year' 'deep-smooth' 'resampled-grid' $frequencyGrid
New-Workload 'Exponential transient map, 481 x 385' 'transient' 'transient-map' $transientMap
New-Workload "The paper's MCMC" 'one-glitch' 'mcmc' (New-PaperSearch 'Invoke-GlitchMcmc' $chain)
New-Workload 'New process: import, load, MCMC, print' 'one-glitch' 'mcmc' $newProcess 'wholeProcess'
New-Workload "The paper's grid, 20^4" 'one-glitch' 'grid' (New-PaperSearch 'Invoke-GlitchGrid' @{ Steps = 20; ThreadCount = 1 })
New-Workload "The paper's ln B" 'one-glitch' 'bayes' (New-PaperSearch 'Get-BayesFactor' @{ ThreadCount = 1 })
New-Workload 'Simulating 50 days into a file' 'one-glitch' 'simulate' $simulation
