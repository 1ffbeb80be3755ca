# Fails when the built module breaks a promise of released/Cmdlets.txt.
param(
    # Then writes today's promises to that file.
    [switch] $Record
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')
. (Join-Path $PSScriptRoot 'Surface.ps1')
Import-Module (Join-Path $Root 'GlitchSearch.psd1')

$file = Join-Path $PSScriptRoot 'released/Cmdlets.txt'
$current = Get-Promise (Get-Command -Module GlitchSearch)
$broken = Get-BrokenPromise ([IO.File]::ReadAllLines($file)) $current
if ($broken) {
    [Console]::Error.WriteLine("Released scripts may rely on these, which no longer hold:`n  $($broken -join "`n  ")")
    exit 1
}

if ($Record) {
    Write-SortedLine $file $current
}
