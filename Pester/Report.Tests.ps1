BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Detector = 'H1', 'L1'; DeltaF1 = -2e-12; Duration = '4d'; GlitchTime = '2d'; DeltaF0 = 2e-5 }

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
    ) {
        $result = & $Run 3> $null

        $again = Use-Culture de-DE { Invoke-ReportScript $result }

        $again.Data.Fingerprint | Should -Be $result.Data.Fingerprint
        $again.TwoF | Should -Be $result.TwoF
    }

    It 'embeds its figures and its style' {
        $html = Get-ReportText ($data, ($data | Get-FStatistic)) @{ Title = 'Run <7>' }

        [regex]::Count($html, '<img [^>]*src="data:image/') | Should -Be 2
        $html | Should -Match '<h1 id="top">Run &lt;7&gt;</h1>'
        $html | Should -Not -Match '<script|<link|https?:'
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
