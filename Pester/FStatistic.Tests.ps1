BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Detector = 'H1', 'L1' }
    $exact = $data | Get-FStatistic
}

Describe 'Get-FStatistic' {
    It 'finds the simulated signal where it is predicted' {
        $predicted = $data | Get-PredictedFStatistic
        [Math]::Abs($exact.TwoF - $predicted.TwoF) | Should -BeLessThan (4 * $predicted.StandardDeviation)
        $exact.SegmentTwoF | Should -HaveCount 2
        $exact.Amplitudes | Should -HaveCount 2
        $exact.DetectorTwoF.L1 | Should -BeGreaterThan 100
    }

    It 'leaves out the glitch with -Segments or an empty -GlitchTime' {
        $smooth = $data | Get-FStatistic -GlitchTime @()
        $smooth.TwoF | Should -BeLessThan (0.5 * $exact.TwoF)
        ($data | Get-FStatistic -Segments 1).TwoF | Should -Be $smooth.TwoF
        ($data | Get-FStatistic -Segments 5).SegmentTwoF | Should -HaveCount 5
    }

    It 'carries the spins of a candidate to another reference time' {
        $moved = $data | Get-FStatistic -ReferenceTime 1000000000
        [Math]::Abs($moved.Template.F0 - 30.0000432) | Should -BeLessThan 1e-12
        [Math]::Abs($moved.TwoF - $exact.TwoF) | Should -BeLessThan 0.01
    }

    It 'ranks parameters over the candidate over the signal' {
        $template = ($data | Get-FStatistic -Candidate @{ F0 = 30.001; Alpha = 2 } -Alpha 3).Template
        $template.F0, $template.Alpha, $template.Delta | Should -Be 30.001, 3, 0.38
    }

    It 'makes a glitch before the data part of the spins' {
        $candidate = [GlitchSearch.Signals.Candidate] @{ Spins = [double[]] 29.999; Glitches = [GlitchSearch.Signals.Glitch[]] [GlitchSearch.Signals.Glitch]::new(9e8, [double[]] 0.001) }
        $template = ($data | Get-FStatistic -Candidate $candidate).Template
        [Math]::Abs($template.F0 - 30) | Should -BeLessThan 1e-12
        $template.Glitches | Should -HaveCount 0
    }

    It 'reads the list of glitches of a candidate' {
        $json = '{ "F0": 30, "Glitches": [{ "Time": 1000100000, "DeltaF0": 1e-6 }, { "Time": 1000500000, "DeltaF0": 2e-6, "DeltaF1": -1e-13 }] }'
        $template = ($data | Get-FStatistic -Candidate ($json | ConvertFrom-Json)).Template
        $template.GlitchTime + $template.DeltaF1 | Should -Be 1000100000, 1000500000, 0, -1e-13
        ($data | Get-FStatistic -Candidate ($template | Select-Object F0, Glitches)).Template.DeltaF0 | Should -Be 1e-6, 2e-6
        { $data | Get-FStatistic -Candidate @{ F0 = 30; Glitches = 2 } } | Should -Throw "Glitches has '2'*"
    }

    It 'takes over the statistic and the noise of a piped result' {
        $first = $data | Get-FStatistic -Segments 3 -AssumeSqrtSn @{ L1 = 2e-22; H1 = 1e-22 }
        ($first | Get-FStatistic).TwoF | Should -Be $first.TwoF
        ($data | Get-FStatistic -Segments 3 -AssumeSqrtSn 1e-22, 2e-22).TwoF | Should -Be $first.TwoF
        ($data | Get-FStatistic -Coherent | Get-FStatistic).DeltaPhi | Should -HaveCount 1
    }

    It 'evaluates piped templates, rows and tables, and goes on after a bad one' {
        $results = $data.Signal, @{ F0 = 90 }, [pscustomobject] @{ F0 = '30'; F1 = ''; Note = 'x' }, 'text', @{ GlitchTime_2 = '7d'; GlitchTime_1 = '5d'; DeltaF0_1 = 1e-5; DeltaF0_2 = 0 } |
            Get-FStatistic -Data $data -ErrorVariable errors -ErrorAction SilentlyContinue
        $results[0, 1].TwoF | Should -Be $exact.TwoF, $exact.TwoF
        $results[2].Template.DeltaF0 | Should -Be 1e-5, 0
        $errors | Should -HaveCount 2
        $errors[0].TargetObject.F0 | Should -Be 90
    }

    It 'gives a warning once however many templates earn it' {
        $null = 1..3 | ForEach-Object { @{ F0 = 30 } } | Get-FStatistic -Data $data -Segments 1000 -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
    }

    It 'explains <Command>' -ForEach @(
        @{ Command = 'Get-FStatistic -F0 30'; Message = 'Data is not given*' }
        @{ Command = 'Get-FStatistic -Data h1.sft'; Message = "Data is 'h1.sft'*Import-Sft*" }
        @{ Command = '$data | Get-FStatistic -Data $data'; Message = '*both piped*' }
        @{ Command = '[Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($data)) | Get-FStatistic'; Message = '*another process*' }
        @{ Command = 'New-SimulatedData -F0 30 -Duration 1d | Get-FStatistic'; Message = 'F0 is not given*' }
        @{ Command = 'New-SimulatedData -F0 30 -Duration 1d | Get-PredictedFStatistic -F0 30 -Alpha 1 -Delta 0'; Message = 'H0 is not given*' }
    ) {
        { Invoke-Expression $Command } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }
}

Describe 'Get-CumulativeFStatistic' {
    It 'ends at the full 2F, with a jump in the spin-down applied' {
        $data = New-TestData @{ DeltaF1 = -5e-11 }
        $curve = $data | Get-CumulativeFStatistic -Points 10
        $curve.Points | Should -HaveCount 10
        [Math]::Abs($curve.TwoF[-1] - ($data | Get-FStatistic).TwoF) | Should -BeLessThan 0.01
        ($data | Get-CumulativeFStatistic -DeltaF1 0).TwoF[-1] | Should -BeLessThan (0.8 * $curve.TwoF[-1])
    }
}
