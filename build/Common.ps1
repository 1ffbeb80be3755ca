# What the build scripts share.

$Root = Split-Path -Parent $PSScriptRoot
$Artifacts = Join-Path $Root 'artifacts'

# Runs a script in a new PowerShell, because a process can neither unload the module nor, on Windows, replace its files.
function Invoke-Script([string] $Path, [string[]] $Arguments = @()) {
    # As a .NET tool, PowerShell is a library that dotnet runs.
    [string[]] $library = [IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet' ? (Join-Path $PSHOME 'pwsh.dll') : @()
    & ([Environment]::ProcessPath) @library -NoProfile -NonInteractive -File ([IO.Path]::Combine($Root, $Path)) @Arguments
}

function Invoke-DotnetBuild([string] $Project) {
    dotnet msbuild -restore (Join-Path $Root $Project) '-property:Configuration=Release' -nologo '-verbosity:quiet'
}

# The folder into which NuGet unpacks every package.
function Get-PackageFolder {
    (dotnet nuget locals global-packages --list --force-english-output) -replace '^.*?global-packages: '
}
