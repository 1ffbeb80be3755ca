# Compiles the assemblies that every search needs to native code for this platform (ReadyToRun), which spares every new process that work.
# The loader takes them from bin/<platform>/, and the portable ones from bin/ on any other platform.
param([Parameter(Mandatory)] [string] $Module, [Parameter(Mandatory)] [string] $Platform, [string[]] $Name)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

$project = Join-Path $PSScriptRoot 'Precompile/Precompile.proj'

# Spans, lists and queries are compiled in too. A runtime whose code for one of them differs compiles that method itself.
$framework = 'System.Private.CoreLib', 'System.Linq', 'System.Collections' | ForEach-Object { "--opt-cross-module:$_" }
foreach ($assembly in $Name) {
    $portable, $native = [IO.FileInfo] (Join-Path $Module $assembly), [IO.FileInfo] (Join-Path $Module $Platform $assembly)
    if ($native.LastWriteTimeUtc -eq $portable.LastWriteTimeUtc) {
        continue
    }

    # A session that has the old file loaded keeps it intact if it is removed rather than overwritten.
    $native.Directory.Create()
    $native.Delete()
    try {
        $tools ??= dotnet msbuild -restore $project -nologo '-verbosity:quiet' '-target:Locate' '-getProperty:CompilerFolder'
        $references = [Runtime.InteropServices.RuntimeEnvironment]::GetRuntimeDirectory(), $Module |
            ForEach-Object { Get-ChildItem -LiteralPath $_ -Filter '*.dll' } | ForEach-Object FullName
        $references += [psobject].Assembly.Location

        # A list of files is too long for a command line on Windows.
        $arguments = Join-Path $PSScriptRoot 'Precompile/obj/arguments.rsp'
        [IO.File]::WriteAllLines($arguments, [string[]] ($references | ForEach-Object { "-r:""$_""" }))
        $compiler = Join-Path $tools ($IsWindows ? 'crossgen2.exe' : 'crossgen2')
        $null = & $compiler $portable.FullName -o $native.FullName -O @framework "--non-local-generics-module:$($portable.BaseName)" "@$arguments"
        [IO.File]::SetLastWriteTimeUtc($native.FullName, $portable.LastWriteTimeUtc)
    }
    catch {
        [IO.File]::Delete($native.FullName)
        Write-Warning "$assembly was not precompiled, so the module will start a little more slowly. $_"
    }
}
