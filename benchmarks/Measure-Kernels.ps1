# The time of single templates, how it grows with the data, and how far it is from the arithmetic limit.

. (Join-Path $PSScriptRoot 'Common.ps1')

Invoke-DotnetBuild 'benchmarks/GlitchSearch.Benchmarks/GlitchSearch.Benchmarks.csproj'
dotnet (Join-Path $PSScriptRoot 'GlitchSearch.Benchmarks/bin/Release/net10.0/GlitchSearch.Benchmarks.dll') $Output |
    Out-File -LiteralPath (Join-Path $Output 'kernels.log')
$kernels = Get-Content -LiteralPath (Join-Path $Output 'kernels.json') | ConvertFrom-Json -AsHashtable
$limit = $kernels.MultiplyAdd.Seconds

"One multiply-add on a whole register takes $(Format-Time $limit)."
''
'| Kernel | Time | Vector multiplications | Share of the limit |'
'|---|---|---|---|'
foreach ($name in $kernels.Keys -notmatch 'MultiplyAdd|Search') {
    $seconds, $count = $kernels[$name].Seconds, $kernels[$name].Multiplications
    "| $name | $(Format-Time $seconds) | $($count ? (Format-Number $count) : '') | $($count ? ('{0:P0}' -f ($count * $limit / $seconds)) : '') |"
}
''
'| Search, preparation included | Time a template | Against 50 days | Memory against 50 days |'
'|---|---|---|---|'
foreach ($name in $kernels.Keys -match 'Search') {
    $search, $base = $kernels[$name], $kernels[($name -replace 'Search.*', 'Search50Days')]
    "| $name | $(Format-Time $search.Seconds) | $(Format-Number ($search.Seconds / $base.Seconds)) | $(Format-Number ($search.Bytes / $base.Bytes)) |"
}
