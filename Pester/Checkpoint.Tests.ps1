BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe '-Checkpoint' {
    It 'gives a process that was killed and resumed the result of one that was not' {
        $folder = New-AwkwardFolder
        $checkpoint = Join-Path $folder 'search.checkpoint'
        $data = New-TestData
        $null = $data | Export-SearchResult (Join-Path $folder 'data.h5')
        $search = @{ Start = 'Prior'; Walkers = 20; BurnIn = 500; Steps = 4000 }

        # No seed is given: the resumed search must take the one that the killed process drew. The sleep keeps the
        # command from ending, and removing its checkpoint, if this process is slow to kill it.
        $command = "Import-Module `$env:MANIFEST; Import-SearchResult data.h5 | Invoke-GlitchMcmc -Checkpoint search.checkpoint -ThreadCount 1 " +
            ($search.Keys | ForEach-Object { "-$_ $($search[$_])" }) + ' | ForEach-Object { Start-Sleep 60 }'
        $library = [IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet' ? @(Join-Path $PSHOME 'pwsh.dll') : @()
        $start = [Diagnostics.ProcessStartInfo]::new([Environment]::ProcessPath, [string[]] (@($library) + '-NoProfile', '-NonInteractive', '-Command', $command))
        $start.WorkingDirectory = $folder
        $start.Environment['MANIFEST'] = $Manifest
        $start.Environment['GLITCHSEARCH_CHECKPOINT_SECONDS'] = '0'
        $process = [Diagnostics.Process]::Start($start)
        try {
            # A file this large holds part of the chain, not only the seed and the first positions.
            while (-not $process.HasExited -and [IO.FileInfo]::new($checkpoint).Length -lt 30000) { Start-Sleep -Milliseconds 10 }
            $process.HasExited | Should -BeFalse
        }
        finally {
            $process.Kill()
            $process.WaitForExit()
        }

        $saved = [IO.File]::ReadAllBytes($checkpoint)
        $resumed = $data | Invoke-GlitchMcmc @search -Checkpoint $checkpoint -WarningAction Ignore
        Test-Path -LiteralPath $checkpoint | Should -BeFalse

        $whole = $data | Invoke-GlitchMcmc @search -Seed $resumed.Seed -WarningAction Ignore
        $files = ($resumed | Export-SearchResult (Join-Path $folder 'resumed.h5')), ($whole | Export-SearchResult (Join-Path $folder 'whole.h5'))
        (Get-FileHash -LiteralPath $files[0].FullName).Hash | Should -Be (Get-FileHash -LiteralPath $files[1].FullName).Hash

        # The killed process had walked the same chain: its file holds the log-likelihood of a walker at the second step.
        [Convert]::ToHexString($saved).Contains([Convert]::ToHexString([BitConverter]::GetBytes($resumed.Chain.TwoF[20] / 2))) | Should -BeTrue
    }

    It 'leaves a file that is not a checkpoint alone' {
        $file = Join-Path (New-AwkwardFolder) 'notes.txt'
        Set-Content -LiteralPath $file 'mine'
        { New-TestData | Invoke-GlitchMcmc -Checkpoint $file } | Should -Throw '*not a GlitchSearch checkpoint*'
        Get-Content -LiteralPath $file | Should -Be 'mine'
    }
}
