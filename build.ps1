#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tries, tests, checks, measures or packs GlitchSearch.

.PARAMETER Task
Build    the module, so that Import-Module ./GlitchSearch.psd1 works
Example  the paper's example, end to end
Test     all xunit and Pester tests
Lint     formatting, analyzers and scripts
Bench    the benchmarks
Package  artifacts/GlitchSearch.<version>.nupkg
Release  records today's public members and cmdlets in build/released; from then on, a build that loses one fails

.EXAMPLE
dotnet dnx PowerShell --yes -- ./build.ps1 -Task Example
#>
[CmdletBinding()]
param(
    [ValidateSet('Build', 'Example', 'Test', 'Lint', 'Bench', 'Package', 'Release')]
    [string] $Task = 'Build'
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'build/Common.ps1')

if ($Task -ne 'Lint') {
    & (Join-Path $Root 'build/Build.ps1')
}

switch ($Task) {
    'Example' { Invoke-Script 'examples/paper-example.ps1' '-OutputFolder', $Artifacts }
    'Bench' { Invoke-Script 'benchmarks/Invoke-Benchmark.ps1' }
    'Lint' { & (Join-Path $Root 'build/Lint.ps1') }
    'Package' { & (Join-Path $Root 'build/Package.ps1') }
    'Release' { & (Join-Path $Root 'build/Release.ps1') }
    'Test' {
        & (Join-Path $Root 'build/Test.ps1')
        exit $LASTEXITCODE
    }
}
