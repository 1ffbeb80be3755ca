# What the scripts about Ashton, Prix and Jones (2018) share: the module, and the paper's source and priors.

$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '../GlitchSearch.psd1')

$Sky = @{ Alpha = '83.6292deg'; Delta = '22.0144deg' }

# Its table 1, with cos(iota) = 0, which gives the 2F of about 330 that its text quotes.
$Source = $Sky + @{ F0 = 30; F1 = -1e-10; H0 = 5e-24; Duration = '50d' }

# Its table 2. The defaults for the glitch are the paper's: 0 to 5e-5 Hz, between days 5 and 45.
$Priors = $Sky + @{ F0 = (30 - 4e-6), (30 + 4e-6); F1 = (-1e-10 - 1.8e-12), (-1e-10 + 1.8e-12); ReferenceTime = 1002160000 }

function Get-Median([double[]] $Values) {
    [double[]] $sorted = $Values | Sort-Object
    ($sorted[($sorted.Count - 1) -shr 1] + $sorted[$sorted.Count -shr 1]) / 2
}
