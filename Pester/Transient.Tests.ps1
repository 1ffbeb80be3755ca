BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $star = @{ F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }
    $data = New-TestData @{ H0 = 4e-23; DeltaF0 = 4e-5; TransientWindow = 'Rectangular'; TransientStart = '5d'; TransientDuration = '2d' }
    $glitch = $data.Signal.GlitchTime[0]
}

Describe 'Invoke-TransientSearch' {
    It 'gives the loudest window and ln B of LALSuite' {
        $folder = Get-ReferencePath transient
        $case = Get-Content -Raw (Join-Path $folder case.json) | ConvertFrom-Json
        $map = $case.Maps[2]
        $windows = @{ TransientWindow = $map.TransientWindow; TransientStart = $map.Starts[0, 1]; TransientDuration = $map.Durations[0, 1] }

        $result = Import-Sft -LiteralPath (Join-Path $folder H1.sft), (Join-Path $folder L1.sft) |
            Invoke-TransientSearch -Candidate $case.Signal @windows -Step $map.Starts[2] -AssumeSqrtSn 1e-23 3> $null

        $result.Best.TransientStart, $result.Best.TransientDuration | Should -Be $map.TransientStart, $map.TransientDuration
        [math]::Abs($result.TwoF - $map.TwoF) | Should -BeLessThan (0.005 * $map.TwoF + 0.2)
        [math]::Abs($result.LnBtSG - $map.LnBtSG) | Should -BeLessThan (0.0025 * $map.TwoF + 0.1)
    }

    It 'searches after the glitch of a par file' {
        $mjd = { param($Gps) (44244 + ($Gps + 51.184) / 86400).ToString('R', [cultureinfo]::InvariantCulture) }
        $par = Join-Path $TestDrive psr.par
        Set-Content $par 'PSRJ J0534+2146', 'RAJ 05:34:36.4572', 'DECJ 21:46:20.626', 'F0 15 1 1e-11', 'F1 -5e-11 1 1e-19', 'UNITS TDB',
            "PEPOCH $(& $mjd $data.Signal.ReferenceTime)", "GLEP_1 $(& $mjd $glitch)", 'GLF0_1 2e-5'

        $result = $data | Invoke-TransientSearch -Candidate (Import-Candidate $par)

        [math]::Abs($result.Starts[0] - $glitch) | Should -BeLessThan 1
        $result.TemplateCount | Should -Be 1
        [math]::Abs($result.Best.TransientDuration - 2 * 86400) | Should -BeLessThan 20000
        $result.FalseAlarmProbability | Should -BeLessThan 1e-9
    }

    It 'searches after the glitch of a result, and all the data with -GlitchCount 0' {
        $search = $data | Invoke-GlitchGrid -Candidate $star -F0 30 -F1 -1e-10 -GlitchTime 5d -DeltaF0 3e-5, 5e-5 -Steps 21 3> $null

        ($search | Invoke-TransientSearch).Starts[0] | Should -Be $glitch
        ($search | Invoke-TransientSearch -GlitchCount 0 3> $null).Starts[0] | Should -Be $data.StartTime
    }

    It 'finds the frequency in a band, and passes its ranges on' {
        $result = $data | Invoke-TransientSearch -Candidate $star -GlitchCount 0 -F0 30, 30.0001 -TransientDuration 1d, 3d -Step 6h 3> $null
        $closer = $result | Invoke-TransientSearch -TransientStart 4.5d, 5.5d -Step 30min

        [math]::Abs($result.Best.F0 - 30.00004) | Should -BeLessThan 1e-6
        $closer.Durations[0, -1] | Should -Be 86400, 259200
        $closer.Space.Spins[0] | Should -Be $result.Space.Spins[0]
        ($data | Invoke-TransientSearch -TemplateCount 10 -Step 1d 3> $null).TemplateCount | Should -BeGreaterThan 1
    }

    It 'is shown, saved, drawn, piped on and repeated by its report' {
        $result = $data | Invoke-TransientSearch -F0 29.99999, 30.00001 -TransientDuration (New-Prior -LogUniform 6h, 4d) -Step 3h 3> $null

        $back = $result | Export-SearchResult "$TestDrive/result.h5" -Trim | Import-SearchResult 3> $null

        $back | Out-String | Should -Match 'LnBtSG'
        ($back | Export-SearchPlot "$TestDrive/map.svg").Length | Should -BeGreaterThan 1000
        [math]::Abs(($back | Get-FStatistic -Coherent 3> $null).TwoF - $result.TwoF) | Should -BeLessThan 10
        $html = Get-Content -Raw ($back | Export-SearchReport "$TestDrive/report.html" -FigureCount 0)
        $again = & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<code>(.*?)</code>').Groups[1].Value))) 3> $null
        'TwoF', 'LnBtSG', 'FalseAlarmProbability' | ForEach-Object { $again.$_ | Should -Be $result.$_ }
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'a start outside the data'; Given = @{ TransientStart = '5d', '50d' }; Message = '*TransientStart*outside the data*' }
        @{ Case = 'a negative duration'; Given = @{ TransientDuration = '-1d' }; Message = '*TransientDuration*' }
        @{ Case = 'days without their unit'; Given = @{ TransientDuration = 1, 5 }; Message = '*TransientDuration*3d is days*' }
        @{ Case = 'a reversed range'; Given = @{ TransientDuration = '5d', '1d' }; Message = '*TransientDuration*reversed*' }
        @{ Case = 'a range of the sky'; Given = @{ Alpha = 1, 2 }; Message = '*Alpha*' }
        @{ Case = 'a glitch to be fitted'; Given = @{ GlitchCount = 2 }; Message = '*fits no glitch*' }
    ) {
        { $data | Invoke-TransientSearch @Given } | Should -Throw $Message
    }

    It 'runs the example of its page' {
        Push-Location $TestDrive
        try {
            $code = [regex]::Match([IO.File]::ReadAllText("$Root/docs/transients.md"), '(?ms)^```powershell\r?\n(.*?)^```').Groups[1].Value
            $summary = & ([scriptblock]::Create("$code".Replace('map.png', 'page.png'))) 3> $null | Where-Object Name -EQ TransientDuration
        }
        finally {
            Pop-Location
        }

        [math]::Abs($summary.Median - 3 * 86400) | Should -BeLessThan (3 * $summary.StandardDeviation)
    }
}
