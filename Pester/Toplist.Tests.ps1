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

    It 'keeps the errors, correlations and search of a cluster through JSON' {
        $cluster = Import-Candidate "$toplists/gct.txt" | Group-Candidate
        $cluster | ConvertTo-Json -Depth 5 | Set-Content "$TestDrive/cluster.json"
        $piped = Get-Content "$TestDrive/cluster.json" | ConvertFrom-Json | Group-Candidate
        $piped.Search.Equals($cluster.Search) | Should -BeTrue
        foreach ($back in $piped, (Import-Candidate "$TestDrive/cluster.json")) {
            $back.Uncertainties.Equals($cluster.Uncertainties), $back.Correlations.Equals($cluster.Correlations) | Should -Be $true, $true
            $back.ClusterSize, $back.Search.Trials, $back.Search.CoherenceTime | Should -Be 40, $cluster.Search.Trials, 172800
        }
    }

    It 'writes a cluster as PowerShell that gives it again' {
        $cluster = Import-Candidate "$toplists/gct.txt" | Group-Candidate
        $star = New-SimulatedData -Candidate $cluster -H0 1e-23 -Duration 10d -StartTime 1000000000 -Seed 1
        $star | Invoke-GlitchMcmc -Candidate $cluster -GlitchCount 0 -Steps 5 -Seed 1 -WarningAction SilentlyContinue | Export-SearchReport "$TestDrive/cluster.html"
        $text = [Net.WebUtility]::HtmlDecode((Get-Content "$TestDrive/cluster.html" -Raw))
        $search = [regex]::Match($text, '(?<= Search = )@\{.*?\} \} \}').Value
        $back = @{ F0 = 100; Search = & ([scriptblock]::Create($search)) } | Group-Candidate
        $back.Search.Equals($cluster.Search) | Should -BeTrue
    }

    It 'runs the examples of its page' {
        Push-Location (New-Item -ItemType Directory "$TestDrive/page/sfts").Parent.FullName
        try {
            Copy-Item "$toplists/gct.txt" .
            Copy-Item "$toplists/weave-sum.fits" weave.fits
            $star = @{ F0 = 100.005; F1 = -1e-10; Alpha = 1.2; Delta = 0.4; H0 = 8e-24; MinFrequency = 99.9; MaxFrequency = 100.1 }
            New-SimulatedData @star -Duration 10d -StartTime 1000000000 -Seed 1 | Export-Sft ./sfts
            $blocks = [regex]::Matches([IO.File]::ReadAllText("$Root/docs/toplists.md"), '(?ms)^```powershell\r?\n(.*?)^```')
            $WarningPreference = 'SilentlyContinue'
            & ([scriptblock]::Create($blocks.ForEach({ $_.Groups[1].Value }) -join "`n")) | Out-Null
            Get-Content report.html -Raw | Should -BeLike '*weave-1*Smooth*'
            (Import-Candidate clusters.csv).ClusterSize | Should -Be 40
        }
        finally {
            Pop-Location
        }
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
