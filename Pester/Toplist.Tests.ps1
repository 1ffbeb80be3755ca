BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $toplists = Join-Path $Root 'tests/GlitchSearch.Tests/Formats/toplists'
    $data = New-SimulatedData -Duration 10d -StartTime 1000000000 -MinFrequency 100 -MaxFrequency 100.001 -Seed 1
}

Describe 'From a toplist to clusters' {
    It 'gives the star of <_> first, with its size and errors' -ForEach 'weave.fits', 'gct.txt', 'cfs.txt' {
        $rows = Import-Candidate "$toplists/$_" -WarningAction Stop
        $clusters = @($rows | Group-Candidate -Data $data -WarningAction Stop)
        [math]::Abs($clusters[0].F0 - 100.005) | Should -BeLessThan 2e-6
        ($clusters | Measure-Object ClusterSize -Sum).Sum | Should -Be $rows.Count
        $clusters[0].Uncertainties.Keys | Should -Be 'F0', 'F1', 'Alpha', 'Delta'
        $clusters[0].Correlations['F0,F1'] | Should -Not -BeNullOrEmpty
        (Group-Candidate -Candidate $rows).Name | Should -Be $clusters.Name
        $clusters[0] | Format-List | Out-String -Width 200 | Should -BeLike '*ClusterSize*Search*segment*templates*'
    }

    It 'says what to give where the search is not known, and takes it from either command' {
        Copy-Item "$toplists/gct.txt" $TestDrive
        $bare = @(Import-Candidate "$TestDrive/gct.txt" | Group-Candidate $data -WarningVariable warnings -WarningAction SilentlyContinue)
        "$warnings" | Should -BeLike '*Give -CoherenceTime*'
        $bare[0].Uncertainties.Count | Should -Be 0

        $stage = @{ CoherenceTime = '2d'; Mismatch = 0.5; Trials = 1e9 }
        $first = Import-Candidate "$TestDrive/gct.txt" @stage | Group-Candidate $data
        $second = Import-Candidate "$TestDrive/gct.txt" | Group-Candidate $data @stage
        $first.Search.CoherenceTime, $first.Search.Mismatch, $first.Search.Trials, $first.ClusterSize | Should -Be 172800, 0.5, 1e9, 40
        $second.Equals($first) | Should -BeTrue
    }

    It 'takes objects, and gives as many clusters as are asked for' {
        $rows = 1..120 | ForEach-Object { [pscustomobject] @{ F0 = 100 + $_; F1 = 0; Alpha = 1; Delta = 0; TwoF = 5 + $_ / 1000 } }
        $stage = @{ Data = $data; CoherenceTime = '2d'; Trials = 1e6 }
        ($rows | Group-Candidate @stage -WarningVariable warnings -WarningAction SilentlyContinue).Count | Should -Be 100
        "$warnings" | Should -BeLike '*120 clusters*-All*'
        ($rows | Group-Candidate @stage -All).Count | Should -Be 120
        ($rows | Group-Candidate @stage -First 2).F0 | Should -Be 220, 219
        @() | Group-Candidate @stage | Should -BeNullOrEmpty
    }

    It 'writes the errors of a cluster to JSON' {
        $cluster = Import-Candidate "$toplists/gct.txt" | Group-Candidate
        $back = $cluster | ConvertTo-Json -Depth 5 | ConvertFrom-Json
        $back.Uncertainties.F1, $back.Extra.nc | Should -Be $cluster.Uncertainties['F1'], '5'
    }

    It 'finds a log by -LogFile' {
        Copy-Item "$toplists/crosscorr.dat" $TestDrive
        (Import-Candidate "$TestDrive/crosscorr.dat" -LogFile "$toplists/crosscorr.log" -WarningAction Stop)[0].Alpha | Should -Be 1.2
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a coherence time of zero'; Given = @{ CoherenceTime = 0 }; Message = '*CoherenceTime*' }
        @{ Case = 'a negative mismatch'; Given = @{ Mismatch = -1 }; Message = '*Mismatch*' }
        @{ Case = 'both limits'; Given = @{ All = $true; First = 3 }; Message = '*All and First*' }
        @{ Case = 'a statistic that no row has'; Given = @{ Statistic = 'rho' }; Message = '*TwoF, nc*' }
    ) {
        { Import-Candidate "$toplists/gct.txt" | Group-Candidate @Given } | Should -Throw $Message
    }
}
