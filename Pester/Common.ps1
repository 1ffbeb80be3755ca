# Dot-source this in BeforeAll: it imports the built module and gives the helpers that all test files share.

$Root = Split-Path -Parent $PSScriptRoot
$Manifest = Join-Path $Root 'GlitchSearch.psd1'
Import-Module $Manifest

# A path under ../shared. Call it inside It: where the path is absent the test is skipped, saying so.
function Get-SharedPath($Relative) {
    $path = [IO.Path]::GetFullPath((Join-Path $Root '../shared' $Relative))
    if (-not (Test-Path -LiteralPath $path)) { Set-ItResult -Skipped -Because "../shared/$Relative is absent" }
    $path
}

# A reference case: the checkout's copy if there is one.
function Get-ReferencePath($Relative) {
    $path = Join-Path $Root 'tests/GlitchSearch.Tests/reference' $Relative
    (Test-Path -LiteralPath $path) ? $path : (Get-SharedPath "reference/$Relative")
}

# A new, empty folder whose name has a space, brackets and an accent.
function New-AwkwardFolder {
    [IO.Directory]::CreateDirectory((Join-Path $TestDrive "run [$([IO.Path]::GetRandomFileName())] caf$([char] 0xE9)")).FullName
}

function Use-Culture($Name, $Script) {
    $before = [cultureinfo]::CurrentCulture
    try {
        [cultureinfo]::CurrentCulture = $Name
        & $Script
    }
    finally {
        [cultureinfo]::CurrentCulture = $before
    }
}

# Runs a script block in a new PowerShell process, with the arguments as text, and gives the lines that it prints.
function Invoke-NewProcess($Script, $Arguments = @()) {
    $file = Join-Path $TestDrive "$([IO.Path]::GetRandomFileName()).ps1"
    Set-Content -LiteralPath $file "$Script"
    . (Join-Path $Root 'build/Common.ps1')
    Invoke-Script $file $Arguments
}

# Ten days of a loud signal that glitches by 1e-5 Hz on day 5; quick to search. The table replaces or adds parameters.
function New-TestData($Change = @{}) {
    $parameters = @{ F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38; H0 = 1.2e-23; Duration = '10d'; GlitchTime = '5d'; DeltaF0 = 1e-5; Seed = 1 }
    foreach ($name in $Change.Keys) {
        if ($null -eq $Change[$name]) { $parameters.Remove($name) } else { $parameters[$name] = $Change[$name] }
    }
    New-SimulatedData @parameters
}
