# What the validation scripts share. Each prints its figures, and a Test script fails if a requirement is not met.

. (Join-Path $PSScriptRoot '../examples/Paper.ps1')
$WarningPreference = 'SilentlyContinue'

# The amplitude at which the paper's source has a given mean 2F.
function Get-Amplitude([double] $TwoF) { 5e-24 * [math]::Sqrt(($TwoF - 4) / 330.2) }

function Get-Fraction([object[]] $Rows, [scriptblock] $Condition) { @($Rows | Where-Object $Condition).Count / $Rows.Count }

$Parameters = 'F0', 'F1', 'GlitchTime', 'DeltaF0'

# The fractions of a study's rows whose central 50 % and 90 % intervals hold a parameter's true value.
function Get-Coverage([object[]] $Rows, [string] $Parameter) {
    foreach ($level in 0.5, 0.9) { Get-Fraction $Rows { [math]::Abs($_."Rank$Parameter" - 0.5) -le $level / 2 } }
}

# Prints rows that each have a property Holds, and fails if one does not.
function Complete-Check([object[]] $Rows) {
    $Rows | Format-Table -Property * | Out-String -Width 200
    if ($Rows.Holds -contains $false) {
        throw 'A requirement is not met.'
    }
}
