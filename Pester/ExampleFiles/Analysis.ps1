# The SFTs, the candidate list and the toplist that the examples read, in the current folder.

$null = New-Item -ItemType Directory -Force sfts, examples
$null = New-TestData @{ Detector = 'H1', 'L1' } | Export-Sft sfts
Set-Content outliers.csv 'Name,F0,F1,Alpha,Delta', 'outlier-1,30,-1e-10,1.46,0.38', 'outlier-2,30.005,-1e-10,4.2,-0.7'
'.', 'examples' | ForEach-Object { Copy-Item -LiteralPath "$PSScriptRoot/../../examples/weave.fits" -Destination $_ }
