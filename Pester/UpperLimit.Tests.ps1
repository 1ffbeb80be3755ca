BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $noise = New-SimulatedData -Detector H1, L1 -Duration 2d -SqrtSn 1e-23 -MinFrequency 29.8 -MaxFrequency 30.4 -Seed 1
    $bands = @{ F0 = 30, 30.2; BandWidth = '100mHz'; Alpha = 1; Delta = 0.4; Threshold = 50, 60; Distance = '500pc'; Age = '11kyr'; Count = 2; Seed = 1 }
    $limits = $noise | Get-UpperLimit @bands
    $pulsar = @{ Name = 'J0835'; F0 = 30.1; F1 = -1e-10; Alpha = 2.25; Delta = -0.79; GlitchTime = 1000043200; DeltaF0 = 7e-5 }
    $search = $noise | Invoke-NarrowBandSearch -Candidate $pulsar -Width 1e-4 -Distance 1 -Seed 1
    $errors = @{ F0 = 1e-5; F1 = 1e-11; Alpha = 0.01; Delta = '0.5deg' }
}

Describe 'Get-UpperLimit' {
    It 'gives a row for each band, and the same from a catalogue and from a batch' {
        $limits.Threshold | Should -Be 50, 60
        $limits[0].AgeLimit / 1.369e-24 | Should -BeGreaterThan 0.998
        $limits[0].AgeLimit / 1.369e-24 | Should -BeLessThan 1.002
        $sfts = New-AwkwardFolder
        $catalog = $noise | Export-Sft -LiteralPath $sfts | Get-SftCatalog
        ($catalog | Get-UpperLimit @bands).H0 | Should -Be $limits.H0
        $batch = $catalog | Submit-GlitchBatch (New-AwkwardFolder) -UpperLimit @bands
        $batch.UnitCount | Should -Be 2
        ($batch | Receive-GlitchBatch).H0 | Should -Be $limits.H0
    }

    It 'chooses amplitudes around the follow-up''s threshold by itself' {
        $limit = $noise | Get-UpperLimit -F0 30, 30.2 -CandidateError $errors -MaxGlitchCount 1 -Confidence 0.8 -Count 20 -Seed 1
        $kept, $lost = $limit.Injections.Where({ $_.Kept }, 'Split')
        $lost.Count | Should -BeGreaterThan 1
        ($lost | Measure-Object Snr -Average).Average | Should -BeLessThan $limit.Fit.HalfSnr
        ($kept | Measure-Object Snr -Average).Average | Should -BeGreaterThan $limit.Fit.HalfSnr
        $limit.H0 / $limits[0].H0 | Should -BeGreaterThan 0.6
        $limit.H0 / $limits[0].H0 | Should -BeLessThan 2
        ($limit | Export-SearchPlot "$TestDrive/efficiency.svg").Length | Should -BeGreaterThan 1000
    }

    It 'gives a transient search a limit for each duration' {
        $rows = $noise | Invoke-TransientSearch -Candidate $pulsar -OffSourceCount 0 | Get-UpperLimit -TransientDuration 6h, 12h, 1d -Distance 1 -Count 2
        $rows.Duration | Should -Be 21600, 43200, 86400
        $rows[0].H0 | Should -BeGreaterThan (2 * $rows[2].H0)
        [math]::Round($rows[0].EnergyLimit / $rows[2].EnergyLimit, 6) | Should -Be 2
    }

    It 'gives the limit of a narrow-band search again' {
        ($search | Get-UpperLimit -Seed 1).H0 | Should -Be $search.UpperLimit
        ($search | Get-UpperLimit -Confidence 0.5 -Count 2).H0 | Should -BeLessThan $search.UpperLimit
    }

    It 'refuses <Expected>' -ForEach @(
        @{ Change = @{ F0 = 30, 31; Threshold = 60 }; Expected = 'The signals lie from 30 to 31 Hz, but the data covers*' }
        @{ Change = @{ Threshold = 1, 2, 3 }; Expected = 'Threshold has 3 values for 2 bands*' }
        @{ Change = @{ Confidence = 95 }; Expected = 'Confidence is 95*' }
        @{ Change = @{ Age = 330 }; Expected = 'Age is ''330'', less than a year*' }
        @{ Change = @{ BandWidth = 1e-9 }; Expected = 'BandWidth * the limit is 100000*' }
        @{ Change = @{ CandidateError = @{ F0 = 1e-5 } }; Expected = 'CandidateError belongs to the follow-up*' }
    ) {
        $given = $bands.Clone()
        $Change.Keys | ForEach-Object { $given[$_] = $Change[$_] }
        { $noise | Get-UpperLimit @given } | Should -Throw $Expected
    }
}

Describe 'A study in given data' {
    It 'counts the signals that the follow-up loses, also from a batch and from CSV' {
        $study = @{ F0 = 30, 30.2; Isotropic = $true; GlitchCount = 0; CandidateError = $errors; Search = 'FollowUp'; Count = 2; Seed = 1 }
        $rows = @($noise | Invoke-InjectionStudy @study -H0 0) + ($noise | Submit-GlitchBatch (New-AwkwardFolder) @study -H0 2e-24 | Receive-GlitchBatch)
        $rows[0].CandidateF0 | Should -Be $rows[2].CandidateF0
        $rows[0].CandidateF0 | Should -Not -Be $rows[0].F0
        $rates = $rows | ConvertTo-Csv | ConvertFrom-Csv | Measure-FalseDismissal -GroupBy H0
        $rates.FalseDismissal | Should -Be 1, 0
        $rates[0].Verdicts['Noise'] | Should -Be 2
    }
}

Describe 'Limits in tables, figures and files' {
    It 'prints the digits of a limit in Format-Table, and is a double everywhere else' {
        $posterior = $noise | Get-AmplitudePosterior -Candidate $pulsar
        foreach ($result in $posterior, $search) {
            $result | Format-Table UpperLimit | Out-String | Should -Match '\d[.,]\d{3}e-2\d'
            $result.UpperLimit | Should -BeOfType ([double])
            $result | Format-Table { $_.UpperLimit -is [double] } | Out-String | Should -Match 'True'
        }
    }

    It 'survives a file, and has figures, a report and a summary' {
        $again = @($limits) + $search | Export-SearchResult "$TestDrive/limits.h5" | Import-SearchResult
        ($again | ConvertTo-SearchSummary -WarningAction Ignore)[1].Depth | Should -Be $limits[1].Depth
        $again[2] | Out-String | Should -Match 'J0835'
        $page = Get-Content -Raw ($again | Export-SearchReport "$TestDrive/limits.html")
        $page | Should -Match 'against frequency'
        $page | Should -Match 'The loudest 2F in each part of the band'
    }
}
