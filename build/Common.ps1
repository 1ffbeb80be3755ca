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

# Writes each line once, in an order and with line ends that are the same on every machine.
function Write-SortedLine([string] $Path, [string[]] $Line) {
    $sorted = [Collections.Generic.SortedSet[string]]::new($Line, [StringComparer]::Ordinal)
    [IO.File]::WriteAllText($Path, ($sorted -join "`n") + "`n")
}

# Runs code that uses PSResourceGet, whose list of repositories is then written inside a scratch folder. Where the user has no data
# folder yet, it would write that list into the working directory; on Windows and macOS it keeps to the user's own.
function Use-ScratchRepositoryList([IO.DirectoryInfo] $Scratch, [scriptblock] $Script) {
    $before = $env:XDG_DATA_HOME
    try {
        $env:XDG_DATA_HOME = $Scratch.CreateSubdirectory('data').FullName
        & $Script
    }
    finally {
        $env:XDG_DATA_HOME = $before
    }
}
