# All that a new process does for the paper's search: import, load, MCMC, print.
param([string] $File)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../GlitchSearch.psd1"
$priors = @{ Alpha = '83.6292deg'; Delta = '22.0144deg'; F0 = 29.999996, 30.000004; F1 = -1.018e-10, -0.982e-10; ReferenceTime = 1002160000 }
Import-Sft -LiteralPath $File |
    Invoke-GlitchMcmc @priors -Start Prior -Temperatures 3 -Walkers 100 -BurnIn 250 -Steps 250 -Seed 1 -ThreadCount 1 -WarningAction Ignore
