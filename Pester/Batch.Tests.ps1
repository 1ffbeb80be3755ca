BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/BatchCases.ps1"
}

Describe 'A local batch of candidates' {
    BeforeAll {
        $data = New-BatchData
        $candidates = New-BatchCandidates 2
        $folder = New-HostileFolder
        $status = $data | Submit-GlitchBatch $folder -Candidate $candidates @FollowUp
    }

    It 'gives what Invoke-GlitchFollowUp gives with the seed that it drew' {
        $status.State | Should -Be Done
        $direct = $data | Invoke-GlitchFollowUp -Candidate $candidates @FollowUp -Seed $status.Seed -WarningAction Ignore
        $received = $status | Receive-GlitchBatch -WarningAction Ignore
        $received.Name | Should -Be $candidates.Name
        Get-ResultHash $received | Should -Be (Get-ResultHash $direct)
    }

    It 'runs nothing when it is submitted again, in full or by its path' {
        $before = Get-WriteTimes $folder
        ($candidates | Submit-GlitchBatch $folder -Data $data @FollowUp).Seed | Should -Be $status.Seed
        (Submit-GlitchBatch $folder).Done | Should -Be 2
        Get-WriteTimes $folder | Should -Be $before
    }

    It 'refuses another batch in the same folder' {
        { $data | Submit-GlitchBatch $folder -Candidate $candidates[0] @FollowUp } | Should -Throw '*different batch*candidates*'
        { Submit-GlitchBatch $folder @Study } | Should -Throw '*different batch*kind*'
    }

    It 'reports a candidate that fails, with its log, and goes on' {
        $other = New-AwkwardFolder
        $list = @{ Name = 'far away'; F0 = 500; Alpha = 1; Delta = 0 }, $candidates[1]
        $failed = $data | Submit-GlitchBatch $other -Candidate $list @FollowUp -WarningVariable warnings -WarningAction SilentlyContinue
        $failed.State, $failed.Done, $failed.Failed | Should -Be 'Failed', 1, 1
        $warnings | Should -BeLike 'Unit 0 (far away) failed*'
        Get-Content -LiteralPath $failed.Failures[0].Log -Raw | Should -Match ([regex]::Escape($failed.Failures[0].Message))

        $results = Receive-GlitchBatch $other -ErrorVariable errors -ErrorAction SilentlyContinue -WarningAction Ignore
        $results.Name | Should -Be $candidates[1].Name
        "$errors" | Should -BeLike '*far away*000000.log*'
        { Invoke-GlitchBatchUnit $other 0 } | Should -Throw '*far away*'
    }

    It 'writes an error when every unit fails, and still gives its status' {
        $list = 500..511 | ForEach-Object { @{ F0 = $_; Alpha = 1; Delta = 0 } }
        $quiet = @{ ErrorAction = 'SilentlyContinue'; ErrorVariable = 'errors'; WarningAction = 'SilentlyContinue'; WarningVariable = 'warnings' }
        ($data | Submit-GlitchBatch (New-AwkwardFolder) -Candidate $list @FollowUp @quiet).Failed | Should -Be 12
        $warnings.Count | Should -Be 10
        $errors | Should -BeLike 'Every unit*failed (12 in all)*500*'
    }
}

Describe 'A batch of a catalogue' {
    It 'packs neighbours into units, keeps no copy of the data, and reports a bad candidate by name' {
        $files, $folder = (New-AwkwardFolder), (New-AwkwardFolder)
        $null = New-BatchData | Export-Sft $files
        $list = 30.05, 500, 29.95, 30.051 | ForEach-Object { @{ Name = "at $_"; F0 = $_; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 } }
        $status = $list | Submit-GlitchBatch $folder -Data (Get-SftCatalog -LiteralPath $files) @FollowUp
        $status.Units.Name | Should -Be '2 candidates from 29.95 to 30.05 Hz', '2 candidates from 30.051 to 500 Hz'
        [IO.File]::Exists("$folder/batch-data.h5") | Should -BeFalse
        $results = Receive-GlitchBatch $folder -ErrorVariable errors -ErrorAction SilentlyContinue -WarningAction Ignore
        $results.Name | Should -Be $list[0, 2, 3].Name
        $errors | Should -BeLike "Candidate 'at 500': The band*29.9 to 30.1 Hz*"
    }
}

Describe 'A local study' {
    It 'gives the rows of Invoke-InjectionStudy, also under de-DE' {
        $rows = Use-Culture de-DE { Submit-GlitchBatch (New-AwkwardFolder) @Study -Count 5 -InjectionsPerUnit 2 | Receive-GlitchBatch }
        $rows.Index | Should -Be (0..4)
        $rows | ConvertTo-Csv | Should -Be (Invoke-InjectionStudy @Study -Count 5 | ConvertTo-Csv)
    }

    It 'runs one unit from the script that any scheduler can call' {
        if ($IsWindows) { Set-ItResult -Skipped -Because 'the script needs a POSIX shell' }
        $folder = New-HostileFolder
        (Submit-GlitchBatch $folder @Study -Count 3 -InjectionsPerUnit 1 -NoStart).Pending | Should -Be 3
        & "$folder/run-unit.sh" 1
        $LASTEXITCODE | Should -Be 0
        (Get-GlitchBatch $folder).Units.State | Should -Be 'Pending', 'Done', 'Pending'
        (Get-GlitchBatch $folder).Units[1].Name | Should -Be 'injection 1'
        (Receive-GlitchBatch $folder -WarningVariable warnings -WarningAction SilentlyContinue).Index | Should -Be 1
        $warnings | Should -BeLike '2 of the 3 units*'

        & "$folder/run-unit.sh" 3 2>&1 | Out-String | Should -BeLike '*Unit is 3*'
        $LASTEXITCODE | Should -Be 1
        (Submit-GlitchBatch $folder).State | Should -Be Done
    }

    It 'shows its state as a table' {
        Submit-GlitchBatch (New-AwkwardFolder) @Study -Count 25 -NoStart | Out-String -Width 200 | Should -Match 'Pending +3 +0 +0 +0 +3 +0 '
    }
}

Describe 'Submit-GlitchBatch' {
    BeforeEach { $folder = Join-Path (New-AwkwardFolder) 'batch' }

    AfterEach { Test-Path -LiteralPath $folder | Should -BeFalse }

    It 'writes nothing under -WhatIf' {
        Submit-GlitchBatch $folder @Study -WhatIf | Should -BeNullOrEmpty
    }

    It 'refuses <Expected>' -ForEach @(
        @{ Given = @{}; Expected = '*holds no batch*' }
        @{ Given = @{ F0 = 30 }; Expected = 'Neither data nor a study*' }
        @{ Given = @{ H0 = 1e-23; F0 = 30 }; Expected = 'Alpha is not given*' }
        @{ Given = @{ Partition = 'short' }; Expected = '*-Engine Slurm*' }
        @{ Given = @{ Engine = 'Slurm'; Time = '30s' }; Expected = 'Time is 30 s*' }
        @{ Given = @{ ThrottleLimit = 5 }; Expected = '*-Engine Slurm*' }
        @{ Given = @{ Engine = 'HTCondor'; Partition = 'short' }; Expected = 'Partition applies only to Slurm*' }
        @{ Given = @{ Engine = 'Slurm'; Disk = 1GB }; Expected = '*-Engine HTCondor*' }
        @{ Given = @{ Engine = 'HTCondor'; PowerShellArchive = 'absent.tar.gz' }; Expected = 'PowerShellArchive*not a file*' }
        @{ Given = @{ H0 = 1e-23; CandidatesPerUnit = 5 }; Expected = '*give -InjectionsPerUnit*' }
        @{ Given = @{ Engine = 'Slurm'; Memory = 4000 }; Expected = 'Memory is*bytes*' }
        @{ Given = @{ Engine = 'Slurm'; SbatchArgument = '--qos', 'long' }; Expected = '*not an option*' }
    ) {
        { Submit-GlitchBatch $folder @Given } | Should -Throw $Expected
    }

    It 'refuses data with the parameters of a study, two data sets, and an empty list' {
        $data = New-BatchData
        { $data | Submit-GlitchBatch $folder -H0 1e-23 -SqrtSn 1e-22 } | Should -Throw 'SqrtSn describes simulated noise*'
        { $data, (New-BatchData) | Submit-GlitchBatch $folder } | Should -Throw 'Several data sets*'
        { @() | Submit-GlitchBatch $folder -Data $data } | Should -Throw 'Nothing was piped in*'
    }
}
