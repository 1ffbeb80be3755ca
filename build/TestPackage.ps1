# Tries a package as a user gets it: saved into an empty folder, and used from another directory in a new process.
param(
    [Parameter(Mandatory, Position = 0)] [string] $Package,

    # Set for the second process, which loads the saved module and so must end before the folder can be removed.
    [string] $Saved
)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

if ($Saved) {
    $env:PSModulePath = $Saved + [IO.Path]::PathSeparator + (Join-Path $PSHOME 'Modules')
    Set-Location -LiteralPath (New-Item -ItemType Directory (Join-Path $Saved '..' 'elsewhere'))
    $mcmc = New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d -GlitchTime 25d -DeltaF0 5e-6 -Seed 1 |
        Invoke-GlitchMcmc -Seed 1
    $null = $mcmc | Export-SearchPlot corner.png
    $null = $mcmc | Export-SearchResult result.h5
    $checks = [ordered] @{
        'comes from the package' = (Get-Module GlitchSearch).ModuleBase.StartsWith($Saved)
        'finds the glitch'       = (Import-SearchResult result.h5 | Get-BayesFactor).Favours -eq 'Glitch'
        'draws a figure'         = (Get-Item corner.png).Length -gt 20kb
        'has its help'           = (Get-Help Invoke-GlitchMcmc).examples -and (Get-Help about_GlitchSearch)
    }
    $checks.GetEnumerator() | ForEach-Object { $_.Value ? (Write-Host "The saved module $($_.Key).") : (Write-Error "Not true: the saved module $($_.Key).") }
    return
}

$scratch = [IO.Directory]::CreateTempSubdirectory('GlitchSearch-')
$repository = $scratch.Name
try {
    $feed, $modules = 'feed', 'modules' | ForEach-Object { $scratch.CreateSubdirectory($_).FullName }
    Copy-Item -LiteralPath $Package -Destination $feed
    Use-ScratchRepositoryList $scratch {
        Register-PSResourceRepository -Name $repository -Uri $feed -Trusted
        try {
            Save-PSResource -Name GlitchSearch -Repository $repository -Path $modules
        }
        finally {
            Unregister-PSResourceRepository -Name $repository
        }
    }
    Invoke-Script $PSCommandPath $Package, '-Saved', $modules
}
finally {
    $scratch.Delete($true)
}
