# Small batches, and ways to compare them, for the local and the Slurm tests. Dot-source it after Common.ps1.

$FollowUp = @{ TemplateCount = 4; DeltaF0 = 0, 3e-5; MaxGlitchCount = 1; OffSourceCount = 8 }
$Study = @{ F0 = 30, 31; Alpha = 1.46; Delta = 0.38; H0 = 2e-23; Duration = '3d'; Search = 'Grid'; Steps = 4; Seed = 3 }

function New-BatchData { New-TestData @{ Duration = '4d'; GlitchTime = '2d'; DeltaF0 = 2e-5; H0 = 2e-23; MinFrequency = 29.9; MaxFrequency = 30.1 } }

# The signal first, then noise beside it, with names that a shell would run.
function New-BatchCandidates($Count) {
    foreach ($i in 0..($Count - 1)) {
        @{ Name = "it's `"$i`" `$(touch ran) %j; ``id``"; F0 = 30 + 7e-4 * $i; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }
    }
}

function New-HostileFolder {
    $name = $IsWindows ? "it's 100%j `$(touch ran)" : "it's `"100%j`" %% `$(touch ran) `$HOME; ``id`` $([char] 0x2019)"
    [IO.Path]::Combine((New-AwkwardFolder), $name)
}

# Equal results make equal files, so this compares every stored number.
function Get-ResultHash($Results) {
    $file = $Results | Export-SearchResult (Join-Path $TestDrive 'compared.h5') -Force
    (Get-FileHash -LiteralPath $file.FullName).Hash
}

function Get-WriteTimes($Folder) {
    [IO.Directory]::GetFiles("$Folder/results", '*.h5') | Sort-Object | ForEach-Object { [IO.File]::GetLastWriteTimeUtc($_).Ticks }
}
