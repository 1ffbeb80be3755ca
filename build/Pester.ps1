# Runs Pester tests against the built module, in this process.
param(
    # The files to run, without .Tests.ps1; wildcards are allowed.
    [string] $Name = '*',

    # Where to write the counts as JSON.
    [string] $Summary
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot 'Common.ps1')

$env:GLITCHSEARCH_PACKAGES = Get-PackageFolder
$tools = Join-Path $PSScriptRoot 'TestTools.proj'
$packages = ([xml] [IO.File]::ReadAllText($tools)).Project.ItemGroup.PackageDownload |
    ForEach-Object { Join-Path $env:GLITCHSEARCH_PACKAGES $_.Include.ToLowerInvariant() $_.Version.Trim('[', ']') }
if ((Test-Path -LiteralPath $packages) -contains $false) {
    dotnet restore $tools --verbosity quiet
}
Import-Module (Join-Path @($packages)[0] 'tools/Pester.psd1')

# Pester takes brackets in its paths, and in the current location, for wildcards.
Set-Location -LiteralPath ([IO.Path]::GetTempPath())
$configuration = New-PesterConfiguration
$configuration.Run.Path = @(Get-ChildItem -LiteralPath (Join-Path $Root 'Pester') | Where-Object Name -Like "$Name.Tests.ps1" |
        ForEach-Object { [WildcardPattern]::Escape($_.FullName) })
$configuration.Run.PassThru = $true

# The tests see the preferences that a user has.
$ErrorActionPreference = 'Continue'
$ProgressPreference = 'SilentlyContinue'
$result = Invoke-Pester -Configuration $configuration

$result.Skipped | Group-Object { $_.ErrorRecord ? $_.ErrorRecord[0].Exception.Message : $_.Block.Name } |
    ForEach-Object { Write-Host "Skipped $($_.Count): $($_.Name)" }
$failed = [int] (-not $result.TotalCount) + $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
if ($Summary) {
    @{ Passed = $result.PassedCount; Failed = $failed; Skipped = $result.SkippedCount } | ConvertTo-Json | Set-Content -LiteralPath $Summary
}
exit [int] ($failed -gt 0)
