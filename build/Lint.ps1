# Checks the C# of the whole solution, and that every script parses and types its parameters.

using namespace System.Management.Automation.Language

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

Invoke-DotnetBuild 'GlitchSearch.slnx'

# The formatter needs the generator of the parameter blocks, and looks for it in the configuration that this names.
$env:Configuration = 'Release'
dotnet format (Join-Path $Root 'GlitchSearch.slnx') --verify-no-changes --no-restore

$faults = foreach ($file in Get-ChildItem -LiteralPath $Root -Recurse -File -Filter '*.ps*1') {
    $name = [IO.Path]::GetRelativePath($Root, $file.FullName).Replace('\', '/')
    if ($name -match '(^|/)(bin|obj|artifacts)/') { continue }

    $errors = $null
    $script = [Parser]::ParseFile($file.FullName, [ref] $null, [ref] $errors)
    $errors | ForEach-Object { "${name}:$($_.Extent.StartLineNumber): $($_.Message)" }
    if ($name -notlike 'Pester/*') {
        $script.FindAll({ $args[0] -is [ParameterAst] }, $true) |
            Where-Object { -not $_.Attributes.Where({ $_ -is [TypeConstraintAst] }) } |
            ForEach-Object { "${name}:$($_.Extent.StartLineNumber): $($_.Name) has no type." }
    }
}
if ($faults) {
    throw ($faults -join [Environment]::NewLine)
}
Write-Host 'Lint found nothing.'
