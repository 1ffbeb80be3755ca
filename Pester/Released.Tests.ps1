BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$Root/build/Surface.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Expand-Release([string] $Version) {
        $packed = [IO.File]::OpenRead("$Root/tests/GlitchSearch.Tests/released/$Version.tar.gz")
        $archive = [IO.Compression.GZipStream]::new($packed, [IO.Compression.CompressionMode]::Decompress)
        [Formats.Tar.TarFile]::ExtractToDirectory($archive, $TestDrive, $true)
        $packed.Dispose()
    }
}

Describe 'The guard of released cmdlets' {
    BeforeAll {
        $released = [IO.File]::ReadAllLines("$Root/build/released/Cmdlets.txt")
        $current = Get-Promise (Get-Command -Module GlitchSearch)
    }

    It 'finds every promise kept' {
        $released.Count | Should -BeGreaterThan 600
        Get-BrokenPromise $released $current | Should -BeNullOrEmpty
    }

    It 'notices the loss of: <_>' -ForEach @(
        'Invoke-GlitchMcmc -Walkers takes Int32', 'Import-Sft -LiteralPath has the alias LP', 'Get-FStatistic -Data has position 0',
        'Import-Sft -Path binds from the pipeline by value', 'Export-Sft -Data binds from the pipeline by property name',
        'Get-FStatistic needs nothing'
    ) {
        Get-BrokenPromise $released ($current -ne $_) | Should -Be $_
    }
}

# Release 1.0.0 wrote these files, and they are never written again. The chains of the follow-ups in results.h5 are cut to their last
# step, and results.csv has that release's own figures. Each batch has its first unit done; the second candidate was interrupted.
Describe 'What release 1.0.0 wrote' {
    BeforeAll {
        Expand-Release 1.0.0
        $results = Import-SearchResult "$TestDrive/results.h5"
    }

    It 'opens with the same figures' {
        $expected = Import-Csv "$TestDrive/results.csv"
        $results.ForEach({ "$($_.GetType().Name) $($_.Verdict)" }) | Should -Be $expected.ForEach({ "$($_.Type) $($_.Verdict)" })
        $results.ForEach({ [double] $_.TwoF, [double] $_.LnBayesFactor, [double] $_.Best.F0 }) |
            Should -Be $expected.ForEach({ [double] $_.TwoF, [double] $_.LnBayesFactor, [double] $_.F0 })
    }

    It 'can be shown, reported and saved again' {
        $results.ForEach({ $_ | Out-String }) | Should -Not -Contain ''
        ($results | Export-SearchReport "$TestDrive/old.html" -FigureCount 0 | Get-Content -Raw) | Should -Match 'one detector'
        $again = $results | Export-SearchResult "$TestDrive/again.h5" | Import-SearchResult
        $again.TwoF | Should -Be $results.TwoF
    }

    It 'gives its templates the same 2F today' {
        foreach ($result in $results[3..7]) {
            [Math]::Abs(($result | Get-FStatistic).TwoF / $result.TwoF - 1) | Should -BeLessThan 0.005
        }
    }

    It 'finishes the batch of candidates' {
        (Get-GlitchBatch "$TestDrive/candidates").Done | Should -Be 1
        $finished = Submit-GlitchBatch "$TestDrive/candidates" | Receive-GlitchBatch -ErrorAction Stop
        $finished.ForEach({ "$($_.Name) $($_.Verdict)" }) | Should -Be 'c0 Noise', 'c1 Glitch', 'c2 Noise'
    }

    It 'finishes the study with -Search <_>' -ForEach 'Mcmc', 'BayesFactor', 'FollowUp' {
        (Get-GlitchBatch "$TestDrive/study-$_").Done | Should -Be 1
        $rows = Submit-GlitchBatch "$TestDrive/study-$_" | Receive-GlitchBatch -ErrorAction Stop
        $rows.Index | Should -Be 0, 1
        $rows.TwoF | Should -BeGreaterThan 100
    }
}

# Release 1.1.0 wrote these, whole. results.csv has its figures for the two follow-ups of results.h5, and then for the one unit of the
# candidates that is done. The second candidate has the lock of a unit that was killed.
Describe 'What release 1.1.0 wrote' {
    BeforeAll {
        Expand-Release 1.1.0
        $expected = Import-Csv "$TestDrive/results.csv"
        function Get-Figures([object[]] $Results) {
            $Results.ForEach({ $_.Name, "$($_.Verdict)", [double] $_.TwoF, [double] $_.LnBayesFactor, [double] $_.FalseAlarmProbability })
        }
    }

    It 'opens with the same figures, and can be shown, reported and saved again' {
        $results = Import-SearchResult "$TestDrive/results.h5"
        Get-Figures $results | Should -Be (Get-Figures $expected[0, 1])
        $results[0] | Format-List | Out-String | Should -Match 'Glitch'
        $results | Export-SearchReport "$TestDrive/old.html" -FigureCount 0 | Get-Content -Raw | Should -Match 'at 30.004'
        Get-Figures ($results | Export-SearchResult "$TestDrive/again.h5" | Import-SearchResult) | Should -Be (Get-Figures $results)
    }

    It 'finishes the batch of candidates when its command is repeated' {
        (Get-GlitchBatch "$TestDrive/candidates").Units.State | Should -Be 'Done', 'Failed', 'Pending'
        $list = 30.004, 30, 29.996 | ForEach-Object { @{ Name = "at $_"; F0 = $_; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 } }
        $data = Import-SearchResult "$TestDrive/candidates/batch-data.h5"
        $finished = $list | Submit-GlitchBatch "$TestDrive/candidates" -Data $data -OffSourceCount 8 -TemplateCount 4 -KnownLine 30.01 |
            Receive-GlitchBatch -ErrorAction Stop
        Get-Figures $finished[0] | Should -Be (Get-Figures $expected[2])
        $finished.ForEach({ "$($_.Name) $($_.Verdict)" }) | Should -Be 'at 30.004 Noise', 'at 30 Glitch', 'at 29.996 Noise'
    }

    It 'finishes the study of follow-ups when its command is repeated' {
        (Get-GlitchBatch "$TestDrive/study").Done | Should -Be 1
        $study = @{ Search = 'FollowUp'; Count = 2; F0 = 30; Alpha = 1.46; Delta = 0.38; H0 = 3e-23; Duration = '2d'; OffSourceCount = 4 }
        $rows = Submit-GlitchBatch "$TestDrive/study" @study | Receive-GlitchBatch -ErrorAction Stop
        $rows.Index | Should -Be 0, 1
        $rows.TwoF | Should -BeGreaterThan 100
    }
}
