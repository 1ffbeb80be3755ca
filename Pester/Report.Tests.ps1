BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Detector = 'H1', 'L1'; DeltaF1 = -2e-12; Duration = '4d'; GlitchTime = '2d'; DeltaF0 = 2e-5 }
    $quick = @{ Walkers = 20; BurnIn = 5; Steps = 10; Temperatures = 2; Start = 'Prior' }

    function Get-ReportText($Objects, $Arguments = @{ FigureCount = 0 }) {
        [IO.File]::ReadAllText(($Objects | Export-SearchReport (Join-Path (New-AwkwardFolder) 'report.html') @Arguments).FullName)
    }

    # Runs the scripts of a report as a reader would copy them.
    function Invoke-ReportScript($Objects) {
        foreach ($match in [regex]::Matches((Get-ReportText $Objects), '(?s)<code>(.*?)</code>')) {
            & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode($match.Groups[1].Value))) 3> $null
        }
    }
}

Describe 'Export-SearchReport' {
    It 'gives a script that repeats <Case>' -ForEach @(
        @{ Case = 'a glitch statistic'; Run = { $data | Get-FStatistic -Coherent -AssumeSqrtSn @{ L1 = 2e-22; H1 = 1e-22 } } }
        @{ Case = 'a standard statistic'; Run = { $data | Get-FStatistic -Segments 3 -F0 30.000001 -HigherOrder @{ F4 = 1e-34 } } }
        @{ Case = 'a prediction'; Run = { $data | Get-PredictedFStatistic -Segments 5 -CosIota 0.3 } }
        @{ Case = 'a coherent prediction'; Run = { $data | Get-PredictedFStatistic -Coherent } }
        @{ Case = 'a cumulative statistic'; Run = { $data | Get-CumulativeFStatistic -Points 7 -GlitchTime @() } }
        @{ Case = 'a sliding window'; Run = { $data | Get-SlidingWindow -Window 1d -Step 12h -Parameter DeltaF0 -Points 11 } }
        @{ Case = 'an MCMC search with priors'; Run = { $data | Invoke-GlitchMcmc -GlitchTime (New-Prior -Normal 2d, 4h) -DeltaF0 (New-Prior -GlitchPopulation 1e-6, 4e-5) -DeltaF1 -4e-12, 0 @quick } }
        @{ Case = 'an MCMC search with fixed epochs'; Run = { $data | Invoke-GlitchMcmc -GlitchTime @(, 1d), @(, 2d) -DeltaF0 (0, 1e-6), (1e-5, 3e-5) -Coherent @quick } }
        @{ Case = 'a grid across zero'; Run = { $data | Invoke-GlitchGrid -Segments 2 -Alpha 6.28, 0.01 -Steps 5, 4, 3 -Top 2 } }
        @{ Case = 'one of two Bayes factors'; Run = { $data | Get-BayesFactor -GlitchCount 1, 2 -TemplateCount 1 -DeltaF0 1.9e-5, 2.1e-5 | Select-Object -Last 1 } }
    ) {
        $result = & $Run 3> $null

        $again = Use-Culture de-DE { Invoke-ReportScript $result }

        $again.Data.Fingerprint | Should -Be $result.Data.Fingerprint
        foreach ($name in 'TwoF', 'LnBayesFactor', 'GlitchCountProbability', 'PointCount', 'Acceptance' | Where-Object { $result.PSObject.Properties[$_] }) {
            @($again.$name) -join ' ' | Should -BeExactly (@($result.$name) -join ' ')
        }
    }

    It 'gives a script that repeats a follow-up of files, whatever the names' {
        $folder = [IO.Directory]::CreateDirectory((Join-Path (New-AwkwardFolder) 'it''s $(here)')).FullName
        $data | Export-Sft $folder | Out-Null
        $names = "a'; throw 'run' #$([char] 0x2019); throw 1 </code><b>", "`$(throw 'run')`r`n`t``$([char] 0x201D)`"`0`u{202E}`u{1F600} "
        $candidates = $names | ForEach-Object { @{ Name = $_; F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 } }
        $results = Import-Sft -LiteralPath $folder | Invoke-GlitchFollowUp -Candidate $candidates -MaxGlitchCount 1 -OffSourceCount 4 -TemplateCount 10 3> $null

        $again = Invoke-ReportScript $results

        foreach ($i in 0, 1) {
            [string]::Equals($again[$i].Name, $names[$i]) | Should -BeTrue
            'Verdict', 'TwoF', 'LnBayesFactor' | ForEach-Object { $again[$i].$_ | Should -Be $results[$i].$_ }
            $again[$i].Significance.OffSourceTwoF | Should -Be $results[$i].Significance.OffSourceTwoF
        }
    }

    It 'embeds its figures and its style' {
        $html = Get-ReportText ($data, ($data | Get-FStatistic)) @{ Title = 'Run <7>' }

        [regex]::Count($html, '<img [^>]*src="data:image/') | Should -Be 2
        $html | Should -Match '<h1 id="top">Run &lt;7&gt;</h1>'
        $html | Should -Not -Match '<script|<link|https?:'
    }

    It 'puts the rows of a study in one table' {
        $rows = Invoke-InjectionStudy -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 2d -Search Grid -Count 2 -Seed 1

        $html = Get-ReportText $rows

        [regex]::Count($html, '<section ') | Should -Be 1
        $rows | ForEach-Object { $html | Should -Match "<td>$($_.Seed)</td>" }
    }

    It 'gives a failed candidate a row with its cause, <Case>' -ForEach @(
        @{ Case = 'in one pipeline'; Run = { $data | Get-FStatistic -Candidate $list -ErrorAction Ignore | Export-SearchReport @to } }
        @{ Case = 'with a command for each'; Run = { $list | ForEach-Object { $_ | Get-FStatistic -Data $data 2> $null } | Export-SearchReport @to } }
        @{ Case = 'from kept results'; Run = { $kept = $data | Get-FStatistic -Candidate $list 2> $null; $kept | Export-SearchReport @to } }
        @{ Case = 'with the errors piped too'; Run = { $data | Get-FStatistic -Candidate $list 2>&1 | Export-SearchReport @to } }
    ) {
        $ErrorActionPreference = 'Continue'
        $list = ('first', 77), ('good', 30), ('last', 88) | ForEach-Object { @{ Name = $_[0]; F0 = $_[1]; Alpha = 1.46; Delta = 0.38 } }
        $to = @{ Path = Join-Path (New-AwkwardFolder) 'report.html'; FigureCount = 0 }

        $html = [IO.File]::ReadAllText((& $Run).FullName)

        [regex]::Matches($html, '<h2><bdi>(.*?)<').ForEach{ $_.Groups[1].Value } | Should -Be 'first', 'F-statistic', 'last'
        $html | Should -Match '<tr data-verdict="Failed">.*last.*<td class="cause"[^>]*>The templates need the band 8'
    }

    It 'leaves out what is not a result and goes on' {
        $file = 'text', $data | Export-SearchReport "$TestDrive/mixed.html" -FigureCount 0 -ErrorAction SilentlyContinue -ErrorVariable errors

        "$errors" | Should -BeLike "'text' is neither data nor a result*"
        [regex]::Count((Get-Content -Raw $file), '<section ') | Should -Be 1
    }

    It 'refuses an existing file before the search runs, and writes nothing under -WhatIf or without results' {
        $path = Join-Path $TestDrive 'kept.html'
        $data | Export-SearchReport $path -WhatIf
        { @() | Export-SearchReport $path } | Should -Throw 'No result*'
        $path | Should -Not -Exist

        Set-Content $path 'mine'
        { 1 | ForEach-Object { throw 'The search ran.' } | Export-SearchReport $path } | Should -Throw '*-Force*'
        Get-Content $path | Should -Be 'mine'
        ($data | Export-SearchReport $path -Force -FigureCount 0).Length | Should -BeGreaterThan 1000
    }
}
