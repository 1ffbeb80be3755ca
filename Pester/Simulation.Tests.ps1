BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'New-SimulatedData' {
    It "makes the paper's data, with the reference time at mid-span" {
        $data = New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d -GlitchTime 25d -DeltaF0 5e-6 -Seed 1
        $data | Should -BeOfType ([GlitchSearch.Data.SftData])
        $data.SftCount | Should -Be 2400
        $data.Signal.ReferenceTime | Should -Be 1002160000
        $data.Signal.GlitchTime | Should -Be 1002160000
        [Math]::Abs(($data | Get-PredictedFStatistic -Segments 1 -AssumeSqrtSn 1e-22).TwoF - 334.2) | Should -BeLessThan 1.9
    }

    It 'gives the same data at any thread count, and other data for another seed' {
        (New-TestData @{ ThreadCount = 1 }).Fingerprint | Should -Be (New-TestData @{ ThreadCount = 3 }).Fingerprint
        (New-TestData @{ Seed = 2 }).Fingerprint | Should -Not -Be (New-TestData).Fingerprint
    }

    It 'records a command that gives <_> again' -ForEach @(
        'New-SimulatedData -F0 30 -F1 -1e-10 -Alpha 05:34:31.97 -Delta -0.3 -H0 1e-23 -Psi 10deg -Duration 2d -GlitchTime 12h,1d -DeltaF0 -1e-6,2e-6'
        'New-SimulatedData -F0 30 -F3 1e-27 -HigherOrder @{ F4 = 1e-32; DeltaF3 = -1e-26 } -Alpha 1 -Delta 0 -H0 1e-23 -Duration 2d -GlitchTime 1d'
        'New-SimulatedData -F0 30 -Duration 1d -Detector L1,H1 -SqrtSn 1e-22,3e-22'
        'New-SimulatedData -MinFrequency 50 -MaxFrequency 50.1 -Timestamps @{ V1 = 1e9, 1000003600.5; H1 = 1000001800 }'
        'New-SimulatedData -F0 30 -Duration 1d | New-SimulatedData -F0 30.001 -Alpha 1 -Delta 0 -H0 1e-23'
        'New-SimulatedData -F0 30 -Alpha 1 -Delta 0 -H0 1e-23 -Duration 2d -TimingNoise 1e-8 -SpinDownNoise 1e-14'
        'New-SimulatedData -F0 30 -Duration 1d | New-SimulatedData -F0 30 -Alpha 1 -Delta 0 -H0 1e-23 -TimingNoise 1e-8'
        'New-SimulatedData -Duration 1d -Candidate @{ F0 = 30; Alpha = 1; Delta = 0; H0 = 1e-23; Wander = @{ Times = 1e9, 1.1e9; Cycles = 0, 99 } }'
    ) {
        $command = $_
        $data = Use-Culture de-DE { Invoke-Expression $command }
        (Invoke-Expression $data.Origin).Fingerprint | Should -Be $data.Fingerprint
    }

    It 'draws timing noise from the seed, which Get-FStatistic follows and a result file keeps' {
        $star = @{ F0 = 30; Alpha = 1; Delta = 0; H0 = 3e-23; Duration = '10d'; Seed = 1 }
        $data = New-SimulatedData @star -TimingNoise 1e-8
        (New-SimulatedData @star -TimingNoise 1e-8).Fingerprint | Should -Be $data.Fingerprint
        $result = $data | Get-FStatistic
        $result.TwoF / ($data | Get-PredictedFStatistic).TwoF | Should -BeGreaterThan 0.85
        ($data | Get-FStatistic -Candidate (New-SimulatedData @star).Signal).TwoF | Should -BeLessThan ($result.TwoF / 2)
        $null = $result | Export-SearchResult "$TestDrive/wander.h5"
        (Import-SearchResult "$TestDrive/wander.h5" | Get-FStatistic).TwoF | Should -Be $result.TwoF
        { New-SimulatedData -F0 30 -TimingNoise 1e-8 } | Should -Throw '*H0 is not given*'
    }

    It 'gives the signals of a study timing noise' {
        $study = @{ F0 = 30; Alpha = 1; Delta = 0; H0 = 3e-23; Duration = '2d'; Search = 'Grid'; Steps = 2; Count = 2; Seed = 1 }
        $rows = Invoke-InjectionStudy @study -TimingNoise 1e-9, 2e-9 -SpinDownNoise 1e-15
        $rows.TimingNoise | ForEach-Object { $_ | Should -BeGreaterThan 1e-9; $_ | Should -BeLessThan 2e-9 }
        $rows.SpinDownNoise | Should -Be 1e-15, 1e-15
        { Invoke-InjectionStudy @study -TimingNoise -1e-9, 1e-9 } | Should -Throw '*lowest TimingNoise*'
    }

    It 'makes noise alone without -H0' {
        (New-SimulatedData -F0 30 -Duration 1d).Signal | Should -BeNullOrEmpty
        (New-TestData @{ H0 = $null; WarningAction = 'Ignore' } | Get-FStatistic).TwoF | Should -BeLessThan 40
    }

    It 'pairs noise levels with the detectors as they were listed' {
        $data = New-SimulatedData -F0 30 -Duration 1d -Detector L1, H1 -SqrtSn 1e-22, 3e-22
        $data.Detectors | Should -Be 'H1', 'L1'
        $data.SqrtSn | Should -Be 3e-22, 1e-22
    }

    It 'injects into piped data, which keeps its noise and stays as it was' {
        $noise = New-TestData @{ H0 = $null; WarningAction = 'Ignore' }
        $before = ($noise | Get-FStatistic).TwoF
        $injected = $noise | New-SimulatedData -H0 1.2e-23
        $injected.Fingerprint | Should -Be (New-TestData).Fingerprint
        ($noise | Get-FStatistic).TwoF | Should -Be $before
    }

    It 'gives a second signal nothing of the first' {
        (New-TestData | New-SimulatedData -F0 30.01 -Alpha 1 -Delta 0 -H0 1e-23).Signal.Glitches | Should -HaveCount 0
    }

    It 'simulates a piped candidate' {
        ([pscustomobject] @{ F0 = '41.5'; Alpha = '1'; Delta = '0' } | New-SimulatedData -H0 1e-23 -Duration 1d).Signal.F0 | Should -Be 41.5
    }

    It 'takes observing times from files in an awkward folder' {
        Push-Location -LiteralPath (New-AwkwardFolder)
        try {
            Set-Content -LiteralPath "h1's.txt" '1000000000 0', '1000007200 0'
            Set-Content -LiteralPath l1.txt '1000000000 1000009000'
            $data = New-SimulatedData -F0 30 -Timestamps @{ l1 = 'l1.txt'; H1 = Get-Item -LiteralPath "h1's.txt" }
            $data.Series.ForEach({ $_.Count }) | Should -Be 2, 5
            (New-SimulatedData -F0 30 -Detector L1, H1 -Timestamps l1.txt, "h1's.txt").Series[1].Count | Should -Be 5
            (New-SimulatedData -F0 30 -Detector H1, L1 -Timestamps l1.txt -Duration 1h).SftCount | Should -Be 4
        }
        finally {
            Pop-Location
        }
        (Invoke-Expression $data.Origin).Fingerprint | Should -Be $data.Fingerprint
    }

    It 'explains <Command>' -ForEach @(
        @{ Command = 'New-SimulatedData'; Message = '*needs a band*' }
        @{ Command = 'New-SimulatedData -H0 1e-23 -MinFrequency 30 -MaxFrequency 31'; Message = 'F0 is not given*' }
        @{ Command = 'New-SimulatedData -F0 30 -H0 1e-23'; Message = 'Alpha is not given*' }
        @{ Command = 'New-TestData @{ Duration = 50 }'; Message = '*a bare number is seconds*' }
        @{ Command = 'New-TestData @{ Psi = 45 }'; Message = '*write 45deg*' }
        @{ Command = 'New-TestData @{ Detector = "X9" }'; Message = "Detector 'X9' is not known*" }
        @{ Command = 'New-TestData @{ StartTime = "1995-01-01" }'; Message = '*outside the ephemeris*' }
        @{ Command = 'New-TestData @{ Timestamps = "absent.txt" }'; Message = "*absent.txt' does not exist*" }
        @{ Command = 'New-TestData @{ Timestamps = 1e9; StartTime = 1.1e9 }'; Message = 'Timestamps has no SFT of H1*' }
        @{ Command = 'New-SimulatedData -F0 30 -Detector H1, L1 -Timestamps @{ H1 = 1e9 }'; Message = 'Timestamps has no times for L1*' }
        @{ Command = 'New-TestData | New-SimulatedData -F0 30 -Alpha 1 -Delta 0'; Message = 'H0 is not given*' }
        @{ Command = 'New-TestData | New-SimulatedData -H0 1e-23 -SqrtSn 1e-23'; Message = 'SqrtSn cannot be changed*' }
    ) {
        { Invoke-Expression $Command } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }
}
