# Records today's public members of Core, and today's cmdlets, as released. The build has shown that nothing earlier is lost.

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
. (Join-Path $PSScriptRoot 'Common.ps1')

# Given a log, the analyzer reports each member that is not yet listed (RS0016), spelled as the list needs it.
$log = [IO.Path]::GetTempFileName()
try {
    dotnet msbuild -restore (Join-Path $Root 'src/GlitchSearch.Core') '-target:Rebuild' '-property:Configuration=Release' `
        "-property:ErrorLog=$log" -nologo '-consoleLoggerParameters:ErrorsOnly'
    $results = (Get-Content -LiteralPath $log -Raw | ConvertFrom-Json).runs.results
    $added = @($results | Where-Object ruleId -EQ 'RS0016' | ForEach-Object { $_.properties.customProperties.APIName })
}
finally {
    [IO.File]::Delete($log)
}

$list = Join-Path $PSScriptRoot 'released/PublicAPI.Shipped.txt'
Write-SortedLine $list ([IO.File]::ReadAllLines($list) + $added)
Invoke-Script 'build/Guard.ps1' '-Record'
Write-Host "Recorded $($added.Count) new members of Core, and the cmdlets. Commit build/released."
