# Compiles the module and lays it out in bin/, where GlitchSearch.psd1 finds it.

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

$source = Join-Path $Root 'src/GlitchSearch.PowerShell'
$output = Join-Path $source 'bin/Release/net10.0'
$module = Join-Path $Root 'bin'

Invoke-DotnetBuild 'src/GlitchSearch.PowerShell'

$files = @{}
Get-ChildItem -LiteralPath $output -Filter '*.dll' | ForEach-Object { $files[$_.Name] = $_ }
Get-ChildItem -LiteralPath $source -Filter 'GlitchSearch.*ps*' -File | Where-Object Extension -In '.psm1', '.ps1xml' | ForEach-Object { $files[$_.Name] = $_ }

# Figures draw no shaped text, so of the native libraries only Skia is needed.
foreach ($platform in 'linux-x64', 'linux-arm64', 'win-x64', 'win-arm64', 'osx') {
    Get-ChildItem -LiteralPath (Join-Path $output "runtimes/$platform/native") -Filter 'libSkiaSharp.*' -ErrorAction Ignore |
        Where-Object Extension -In '.so', '.dll', '.dylib' | ForEach-Object { $files[(Join-Path $platform $_.Name)] = $_ }
}

$precompiled = 'GlitchSearch.Core.dll', 'GlitchSearch.PowerShell.dll', 'MathNet.Numerics.dll'
$here = "$($IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux')-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()
$wanted = $files.Keys + ($precompiled | ForEach-Object { Join-Path $here $_ })
Get-ChildItem -LiteralPath $module -Recurse -File -ErrorAction Ignore |
    Where-Object { [IO.Path]::GetRelativePath($module, $_.FullName) -notin $wanted } | ForEach-Object Delete
foreach ($name in $files.Keys) {
    $target = [IO.FileInfo] (Join-Path $module $name)
    if ($target.LastWriteTimeUtc -ne $files[$name].LastWriteTimeUtc) {
        # A session that has the old file loaded keeps it intact if it is removed rather than overwritten.
        $target.Directory.Create()
        $target.Delete()
        $null = $files[$name].CopyTo($target.FullName)
    }
}

& (Join-Path $PSScriptRoot 'Precompile.ps1') $module $here $precompiled

# One file of views imports faster than many.
$views = [xml] '<Configuration><ViewDefinitions /></Configuration>'
foreach ($file in Get-ChildItem -LiteralPath $source -Recurse -Filter '*.format.ps1xml' | Sort-Object Name) {
    foreach ($view in ([xml] [IO.File]::ReadAllText($file.FullName)).SelectNodes('/Configuration/ViewDefinitions/View')) {
        $null = $views.DocumentElement.FirstChild.AppendChild($views.ImportNode($view, $true))
    }
}
$views.Save((Join-Path $module 'GlitchSearch.format.ps1xml'))

$help = [IO.FileInfo] (Join-Path $Root 'en-US/GlitchSearch.PowerShell.dll-Help.xml')
$comments = Join-Path $output 'GlitchSearch.PowerShell.xml'
$scripts = 'Help.ps1', 'Surface.ps1', 'released/Cmdlets.txt', '../GlitchSearch.psd1' | ForEach-Object { Join-Path $PSScriptRoot $_ }
if (Get-Item -LiteralPath ($scripts + $comments) | Where-Object LastWriteTimeUtc -GT $help.LastWriteTimeUtc) {
    # The guard comes first: the help stays out of date, and the guard runs again, until it passes.
    Invoke-Script 'build/Guard.ps1'
    Invoke-Script 'build/Help.ps1' $comments, $help.FullName
}

Write-Host "Built $(Join-Path $Root 'GlitchSearch.psd1')"
