<#
.SYNOPSIS
Prints the figures of docs/performance.md. Each part is a script of its own in this folder, and runs in a new process.
#>
param(
    [ValidateSet('Outliers', 'Searches', 'Kernels', 'FollowUps', 'Toplists', 'Memory', 'Batches', 'Catalog')]
    [string[]] $Part = ('Outliers', 'Searches', 'Kernels', 'FollowUps', 'Toplists', 'Memory')
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot '../build/Common.ps1')

foreach ($name in $Part) {
    Invoke-Script "benchmarks/Measure-$name.ps1"
    ''
}
