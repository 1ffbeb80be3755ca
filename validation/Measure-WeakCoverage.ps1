<#
.SYNOPSIS
Measures how often the 50 % and 90 % intervals cover signals of 2F 100, by statistic and by the length of the shorter stretch.
#>
param([int] $Count = 600)

. (Join-Path $PSScriptRoot 'Common.ps1')

$(foreach ($coherent in $false, $true) {
    $rows = Invoke-InjectionStudy @Priors -H0 (Get-Amplitude 100) -Duration 50d -DeltaF0 0, 5e-5 -SearchPrior $Priors -Coherent:$coherent -Count $Count -Seed 5
    $groups = [ordered] @{ All = { $true }; 'Under 12 days' = { [math]::Abs($_.GlitchTime - $Priors.ReferenceTime) -gt 13 * 86400 } }
    $groups['Over 12 days'] = { [math]::Abs($_.GlitchTime - $Priors.ReferenceTime) -le 13 * 86400 }
    foreach ($name in $groups.Keys) {
        $chosen = @($rows | Where-Object $groups[$name])
        $row = [ordered] @{ Coherent = $coherent; ShorterStretch = $name; Count = $chosen.Count }
        foreach ($parameter in $Parameters) {
            $row[$parameter] = '{0:P1} / {1:P1}' -f (Get-Coverage $chosen $parameter)
        }
        [pscustomobject] $row
    }
}) | Format-Table | Out-String -Width 200
