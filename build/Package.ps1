# Packs the built module as artifacts/GlitchSearch.<version>.nupkg.

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

$version = (Import-PowerShellDataFile -LiteralPath (Join-Path $Root 'GlitchSearch.psd1')).ModuleVersion
$package = Join-Path $Artifacts "GlitchSearch.$version.nupkg"

# Compress-PSResource takes brackets for wildcards, and the checkout's path may have some.
$scratch = [IO.Directory]::CreateTempSubdirectory('GlitchSearch-')
try {
    $stage = $scratch.CreateSubdirectory('GlitchSearch')
    'GlitchSearch.psd1', 'bin', 'en-US', 'LICENSE', 'THIRD-PARTY-NOTICES.md' |
        ForEach-Object { Copy-Item -LiteralPath (Join-Path $Root $_) -Destination $stage -Recurse }

    $notices = [IO.File]::ReadAllText((Join-Path $Root 'THIRD-PARTY-NOTICES.md'))
    $dependencies = Get-Content -LiteralPath (Join-Path $Root 'src/GlitchSearch.PowerShell/bin/Release/net10.0/GlitchSearch.PowerShell.deps.json') -Raw |
        ConvertFrom-Json -AsHashtable
    foreach ($library in Get-ChildItem -LiteralPath (Join-Path $stage 'bin') -Filter '*.dll' | Where-Object Name -NotLike 'GlitchSearch.*') {
        if (-not $notices.Contains("| $($library.BaseName) |")) {
            throw "THIRD-PARTY-NOTICES.md has no row for $($library.BaseName), which the package bundles."
        }
    }
    foreach ($native in 'linux-x64/libSkiaSharp.so', 'linux-arm64/libSkiaSharp.so', 'win-x64/libSkiaSharp.dll', 'osx/libSkiaSharp.dylib') {
        $null = Get-Item -LiteralPath (Join-Path $stage 'bin' $native)
    }

    $skia = $dependencies.libraries.Keys -like 'SkiaSharp.NativeAssets.Linux*' | Select-Object -First 1
    $licenses = $stage.CreateSubdirectory('licenses')
    @{
        'Apache-2.0.txt' = Join-Path $PSScriptRoot 'licenses/Apache-2.0.txt'
        'DejaVu.txt'     = Join-Path $Root 'src/GlitchSearch.Figures/Fonts/LICENSE.txt'
        'Skia.txt'       = Join-Path (Get-PackageFolder) $dependencies.libraries[$skia].path 'THIRD-PARTY-NOTICES.txt'
    }.GetEnumerator() | ForEach-Object { [IO.File]::Copy($_.Value, (Join-Path $licenses $_.Key)) }

    Use-ScratchRepositoryList $scratch { Compress-PSResource -Path $stage.FullName -DestinationPath $scratch.FullName }
    $null = [IO.Directory]::CreateDirectory($Artifacts)
    $scratch.GetFiles('*.nupkg')[0].MoveTo($package, $true)
}
finally {
    $scratch.Delete($true)
}

Invoke-Script 'build/TestPackage.ps1' $package
Write-Host "Packed $package"
