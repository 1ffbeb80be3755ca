<#
.SYNOPSIS
Gives the CPU seconds of one year-long outlier on one thread, when it is noise, beside those of another release.
#>
param(
    # The folder of a built checkout to compare with.
    [string] $Release,

    # The folder of the challenge, whose simulator makes the outliers.
    [string] $Challenge = (Join-Path ($env:GLITCHSEARCH_CASES ?? (Join-Path $PSScriptRoot '../../shared')) 'challenge')
)

. (Join-Path $PSScriptRoot 'Common.ps1')

if (-not (Test-Path -LiteralPath $Challenge)) {
    return "The outliers are skipped: $Challenge is missing."
}

# Each checkout runs in a process of its own, since the challenge imports the module of the current folder.
function Measure-Noise([string] $Folder, [string] $Arguments) {
    $script = Join-Path $Output 'outlier.ps1'
    Set-Content -LiteralPath $script "Set-Location -LiteralPath `$args[0]; (& `$args[1] $Arguments).Seconds.ToString([cultureinfo]::InvariantCulture)"
    [double] (Invoke-Script $script (Convert-Path -LiteralPath $Folder), (Convert-Path -LiteralPath (Join-Path $Challenge 'cost.ps1')))
}

foreach ($case in 'allsky-noise', 'deep-noise') {
    $old = $Release ? (Measure-Noise $Release "-Case $case -Count 3") : $null
    foreach ($option in '-Count 8', '-WeakestTwoF 1000 -Count 40') {
        $new = Measure-Noise $Root "-Case $case $option"
        "$case $option`: $(Format-Time $new), $(Format-Number (3600 / $new)) outliers a core-hour$($old ? "; the release takes $(Format-Time $old), $(Format-Number ($old / $new)) times as long" : '')."
    }
}
