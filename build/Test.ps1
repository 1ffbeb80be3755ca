# Runs the xunit and Pester suites, and ends with their joint count.

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

Invoke-DotnetBuild 'tests/GlitchSearch.Tests'

$null = [IO.Directory]::CreateDirectory($Artifacts)
$xunitFile, $pesterFile = 'xunit.xml', 'pester.json' | ForEach-Object { Join-Path $Artifacts $_ }
$xunitFile, $pesterFile | ForEach-Object { [IO.File]::Delete($_) }

$PSNativeCommandUseErrorActionPreference = $false
dotnet (Join-Path $Root 'tests/GlitchSearch.Tests/bin/Release/net10.0/GlitchSearch.Tests.dll') -noLogo -xml $xunitFile
$crashed = $LASTEXITCODE -ne 0
Invoke-Script 'build/Pester.ps1' '-Summary', $pesterFile
$crashed = $crashed -or $LASTEXITCODE -ne 0

$suites = @(
    if (Test-Path -LiteralPath $xunitFile) { ([xml] [IO.File]::ReadAllText($xunitFile)).assemblies.assembly }
    if (Test-Path -LiteralPath $pesterFile) { Get-Content -LiteralPath $pesterFile -Raw | ConvertFrom-Json }
)
$passed, $failed, $skipped = 'Passed', 'Failed', 'Skipped' | ForEach-Object { [int] ($suites.$_ | Measure-Object -Sum).Sum }
$failed = [Math]::Max($failed, [int] $crashed)
"$passed passed, $failed failed$(if ($skipped) { ", $skipped skipped" })"
exit [int] ($failed -gt 0)
