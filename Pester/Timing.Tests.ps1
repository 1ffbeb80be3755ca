BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Detector = 'H1', 'L1'; H0 = 3e-23; TimingNoise = 5e-9 }
    $smooth = [GlitchSearch.Signals.Template]::new($data.Signal.Spins, $data.Signal.Sky, $data.Signal.ReferenceTime, $data.Signal.Glitches)
    $steady = New-TestData @{ H0 = 2e-23 }
    $search = $steady | Invoke-GlitchMcmc -Walkers 20 -BurnIn 30 -Steps 30 -Seed 1 3> $null
}

Describe 'Get-TimingResidual' {
    It 'keeps fitted wandering in the residuals, through a result file and the script of a report' {
        $folder = New-AwkwardFolder
        $result = $data | Get-TimingResidual -Candidate $smooth -FittedWander $data.Signal.Wander -Window 12h

        $stored = $result | Export-SearchResult (Join-Path $folder 'r.h5') 3> $null | Import-SearchResult
        $html = [IO.File]::ReadAllText(($stored | Export-SearchReport (Join-Path $folder 'r.html') -FigureCount 0).FullName)
        $again = & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<code>(.*?)</code>').Groups[1].Value)))

        $result.Points.Count | Should -Be 40
        $result.ReducedChiSquared | Should -BeLessThan 1.7
        ($data | Get-TimingResidual -Candidate $smooth 3> $null).ReducedChiSquared | Should -BeGreaterThan 10
        "$($again.Points.Phase)" | Should -BeExactly "$($result.Points.Phase)"
        "$(($result | Get-TimingResidual -Window 12h).Points.Phase)" | Should -BeExactly "$($result.Points.Phase)"
        $result | Out-String | Should -Match '20 of H1, 20 of L1'
        $result.Points | Out-String -Width 80 | Should -Match 'FrequencyError'
    }

    It 'takes the best template of a search, and draws it' {
        ($search | Get-TimingResidual).ReducedChiSquared | Should -BeLessThan 1.6
        $file = $search | Export-SearchPlot (Join-Path (New-AwkwardFolder) 'r.svg') -Kind Residuals
        [IO.File]::ReadAllText($file.FullName) | Should -Match 'With glitches'
    }
}

Describe 'Export-Candidate' {
    It 'writes a search as <_> that finds the signal again' -ForEach 'star.par', 'star.cff', 'star.csv' {
        $star = Use-Culture de-DE { $search | Export-Candidate (Join-Path (New-AwkwardFolder) $_) | Import-Candidate }

        ($steady | Get-FStatistic -Candidate $star).TwoF / $search.TwoF - 1 | ForEach-Object { [math]::Abs($_) } | Should -BeLessThan 2e-3
        [math]::Abs($star.H0 / 2e-23 - 1) | Should -BeLessThan 0.15
        if ($_ -ne 'star.cff') { [math]::Abs($star.Uncertainties['F0'] / $search.Summary[0].StandardDeviation - 1) | Should -BeLessThan 1e-12 }
    }

    It 'keeps only what holds within -Span' {
        $star = @{ F0 = 30; Alpha = 1; Delta = 0; ReferenceTime = 1e9; GlitchTime = 1.1e9, 1.2e9, 1.3e9; DeltaF0 = 1e-5, 2e-5, 4e-5 }

        $back = $star | Export-Candidate (Join-Path (New-AwkwardFolder) 'a.par') -Span 1.15e9, 1.25e9 | Import-Candidate

        $back.F0 | Should -Be 30.00001
        $back.GlitchTime | Should -Be 1.2e9
    }

    It 'refuses a bad path at once, goes on after a bad object, and honours -WhatIf and -Force' {
        $path = Join-Path (New-AwkwardFolder) 'list.csv'
        { $smooth | Export-Candidate 'list.xls' } | Should -Throw '*.par for TEMPO2*'
        $smooth | Export-Candidate $path -WhatIf
        Test-Path -LiteralPath $path | Should -BeFalse

        $file = $smooth, 'text', $smooth | Export-Candidate $path -ErrorAction SilentlyContinue -ErrorVariable errors

        @($file | Import-Candidate).Count | Should -Be 2
        "$errors" | Should -Match "'text' is not"
        { $smooth | Export-Candidate $path } | Should -Throw '*-Force*'
    }
}

Describe 'A par file with proper motion and timing noise' {
    It 'keeps its phase in a search, in JSON and in the script of a report' {
        $folder = New-AwkwardFolder
        $lines = 'PSRJ J1', 'RAJ 10:00:00', 'DECJ -20:00:00', 'F0 300.1', 'F1 0', 'PEPOCH 55823', 'UNITS TDB', 'WAVE_OM 0.02', 'WAVE1 0.01 0.02'
        Set-Content -LiteralPath "$folder/still.par" $lines
        Set-Content -LiteralPath "$folder/moving.par" ($lines + 'PMRA 3000', 'POSEPOCH 50000')
        $still, $moving = 'still', 'moving' | ForEach-Object { Import-Candidate -LiteralPath "$folder/$_.par" 3> $null }
        $own = New-SimulatedData -Candidate $moving -H0 3e-23 -Duration 10d -Seed 1 3> $null
        $expected = ($own | Get-FStatistic).TwoF

        $copy = $moving | ConvertTo-Json -Depth 5 | ConvertFrom-Json
        $grid = $own | Invoke-GlitchGrid -Candidate $moving -GlitchCount 0 -Steps 3 3> $null
        $html = [IO.File]::ReadAllText(($grid | Export-SearchReport "$folder/r.html" -FigureCount 0).FullName)
        $again = & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<code>(.*?)</code>').Groups[1].Value))) 3> $null

        ($own | Get-FStatistic -Candidate $still).TwoF | Should -BeLessThan (0.7 * $expected)
        ($own | Get-FStatistic -Candidate $copy).TwoF | Should -Be $expected
        [math]::Abs($grid.TwoF / $expected - 1) | Should -BeLessThan 0.01
        $again.TwoF | Should -Be $grid.TwoF
    }
}

Describe 'Export-SearchReport' {
    It 'writes <Leaf> by its extension' -ForEach @(
        @{ Leaf = 't.tex'; Text = '\\begin\{tabular\}'; Warnings = 0 }
        @{ Leaf = 't.MD'; Text = '\| :-- \|'; Warnings = 0 }
        @{ Leaf = 't.pdf'; Text = '^<!DOCTYPE html>'; Warnings = 1 }
    ) {
        $file = Use-Culture de-DE { $search | Export-SearchReport (Join-Path (New-AwkwardFolder) $Leaf) -FigureCount 0 3>&1 }

        [IO.File]::ReadAllText($file[-1].FullName) | Should -Match $Text
        [IO.File]::ReadAllText($file[-1].FullName) | Should -Match '(29\.9999|30\.0000)'
        @($file).Count - 1 | Should -Be $Warnings
    }
}
