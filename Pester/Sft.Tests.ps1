BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Detector = 'H1', 'L1'; Duration = '1d'; GlitchTime = '12h'; H0 = 3e-23 }
    $template = @{ Candidate = $data.Signal }
}

Describe 'Export-Sft and Import-Sft' {
    BeforeEach {
        $folder = New-AwkwardFolder
        Push-Location -LiteralPath $folder
    }
    AfterEach { Pop-Location }

    It 'round-trip under de-DE through a folder, a wildcard, a literal path and the pipeline' {
        Use-Culture de-DE {
            $files = $data | Export-Sft ./sfts
            $files.Name | Should -Be 'H-48_H1_1800SFT_GlitchSearch-1000000000-86400.sft', 'L-48_L1_1800SFT_GlitchSearch-1000000000-86400.sft'
            $all = (Import-Sft sfts), (Import-Sft ./sfts/*.sft), (Import-Sft "$folder/sfts/*.sft"), (Import-Sft -LiteralPath $files.FullName),
                ($files | Import-Sft), ($files.FullName | Import-Sft), (Import-Sft . -Recurse), (Import-Sft $files[1], sfts, $files[0])
            $all.Count | Should -Be 8
            $all.Fingerprint | Select-Object -Unique | Should -Be $data.Fingerprint
        }
    }

    It 'take the patterns and lists of LALSuite, and Origin gives them again' {
        $files = $data | Export-Sft ./sfts
        Set-Content -LiteralPath all.txt '# both', "file://localhost/$($files[0].FullName.TrimStart('/'))", "sfts/$($files[1].Name)"
        Set-Content -LiteralPath sfts/beside.txt $files[1].Name
        $all = (Import-Sft 'sfts/H-*.sft;sfts/L-*.sft'), (Import-Sft list:all.txt), (Import-Sft 'sfts/H-*.sft;list:sfts/beside.txt')
        $again = $all | ForEach-Object { & ([scriptblock]::Create($_.Origin)) }
        $all.Fingerprint + $again.Fingerprint | Should -Be (@($data.Fingerprint) * 6)

        $null = $data | Export-Sft './a;b'
        (Import-Sft 'a;b/*.sft').Fingerprint | Should -Be $data.Fingerprint
        { Import-Sft 'sfts/H-*.sft;sfts/V-*.sft' -ErrorAction Stop } | Should -Throw '*V-*'
        { Import-Sft list:absent.txt } | Should -Throw '*absent.txt*does not exist*'
    }

    It 'let an injection know the window that version 2 does not state' {
        $noise = New-SimulatedData -MinFrequency 29.9 -MaxFrequency 30.1 -Duration 1d -Seed 2
        $file = $noise | Export-Sft old.sft -Version 2
        $signal = @{ F0 = 30; Alpha = 1; Delta = 0; H0 = 1e-21 }
        $guessed = Import-Sft $file | New-SimulatedData @signal -WarningVariable said -WarningAction SilentlyContinue
        "$said" | Should -BeLike '*do not state their window*-Window*'

        $hann = Import-Sft $file | New-SimulatedData @signal -Window Hann -WarningAction Stop
        $twoF = $guessed, $hann | Get-FStatistic -AssumeSqrtSn 1e-22 -WarningAction Ignore | ForEach-Object TwoF
        $right = 2 / 3 * ($guessed | Get-PredictedFStatistic -AssumeSqrtSn 1e-22 -WarningAction Ignore).TwoF
        [math]::Abs($twoF[1] / $right - 1) | Should -BeLessThan 0.03
        $twoF[0] / $right | Should -BeGreaterThan 1.3
        (& ([scriptblock]::Create($hann.Origin))).Fingerprint | Should -Be $hann.Fingerprint
        (Import-Sft $file -Window 'Tukey 1' -WarningAction Ignore | New-SimulatedData @signal).Fingerprint | Should -Be $hann.Fingerprint
        { $noise | New-SimulatedData @signal -Window Hann } | Should -Throw '*state that theirs is rectangular*'
        { Import-Sft $file -Window Kaiser } | Should -Throw 'Window is*'
    }

    It 'select the same part on the way in as on the way out, and Origin gives it again' {
        $part = @{ MinFrequency = 29.99; MaxFrequency = '30.01'; StartTime = '2011-09-14T03:00:00Z'; EndTime = 1000036000; Detector = 'l1' }
        $null = $data | Export-Sft "it's all"
        $read = Use-Culture de-DE { Import-Sft "it's all" @part }
        $read.SftCount, $read.MinFrequency, $read.MaxFrequency, $read.Detectors[0] | Should -Be 17, 29.99, 30.01, 'L1'
        ($data | Export-Sft part.sft @part -Version 2 -BigEndian | Import-Sft).Fingerprint | Should -Be $read.Fingerprint
        Set-Location $TestDrive
        (Invoke-Expression $read.Origin).Fingerprint | Should -Be $read.Fingerprint
    }

    It 'key values by detector whatever the order of the files' {
        $null = $data | Export-Sft z.sft -Detector H1
        $null = $data | Export-Sft a.sft -Detector L1
        $expected = $data | Get-FStatistic
        $found = Import-Sft a.sft, z.sft | Get-FStatistic @template
        $found.DetectorTwoF['H1'], $found.DetectorTwoF['L1'] | Should -Be $expected.DetectorTwoF['H1'], $expected.DetectorTwoF['L1']
    }

    It 'count a copy once, and say so' {
        $file = $data | Export-Sft one.sft -Detector H1
        Copy-Item -LiteralPath $file.FullName copy.sft
        (Import-Sft *.sft -WarningVariable said -WarningAction SilentlyContinue).SftCount | Should -Be 48
        "$said" | Should -BeLike '*counted once*'
    }

    It 'write nothing under -WhatIf, or where one target exists without -Force' {
        $data | Export-Sft new -WhatIf | Should -BeNullOrEmpty
        Test-Path new | Should -BeFalse
        Set-Content -LiteralPath x-L1.sft 'mine'
        { $data | Export-Sft x.sft } | Should -Throw '*x-L1.sft*-Force*'
        (Get-ChildItem -LiteralPath $folder).Name | Should -Be 'x-L1.sft'
        ($data | Export-Sft x.sft -Force).Name | Should -Be 'x-H1.sft', 'x-L1.sft'
    }

    It 'do not let one piped object overwrite another' {
        { $data, $data | Export-Sft both -Force } | Should -Throw '*-Label*'
    }

    It 'name what is wrong' {
        { Import-Sft . } | Should -Throw '*holds no *.sft*'
        { Import-Sft none/*.sft } | Should -Throw '*No file matches*'
        $file = $data | Export-Sft one.sft -Detector H1
        { Import-Sft one.sft -MinFrequency 31 -MaxFrequency 30 } | Should -Throw '*MinFrequency*MaxFrequency*'
        [IO.File]::WriteAllBytes($file.FullName, [IO.File]::ReadAllBytes($file.FullName)[0..999])
        { Import-Sft one.sft } | Should -Throw '*one.sft*truncated*'
    }
}

Describe 'New-SimulatedData with observing times from files' {
    It 'gives each detector its own gaps, and keeps them through SFT files' {
        $folder = New-AwkwardFolder
        Set-Content -LiteralPath "$folder/h1.txt" '1000000000 0', '1000005000 0' -Encoding unicode
        Set-Content -LiteralPath "$folder/l1.csv" 'start;end', '1000000100,5;1000006000'
        $made = Use-Culture de-DE { New-SimulatedData -F0 30 -Alpha 1 -Delta 0 -H0 1e-23 -Seed 1 -Timestamps @{ L1 = "$folder/l1.csv"; H1 = "$folder/h1.txt" } }
        $h1, $l1 = @(($made | Export-Sft $folder | Import-Sft).Series)
        $h1.StartTimes | Should -Be 1000000000, 1000005000
        $l1.StartTimes | Should -Be 1000000100.5, 1000001900.5, 1000003700.5
    }
}

Describe 'Import-Strain and Import-Ephemeris' {
    BeforeAll {
        Push-Location -LiteralPath (New-AwkwardFolder)
        & "$PSScriptRoot/ExampleFiles/Formats.ps1"
    }
    AfterAll { Pop-Location }

    It 'make SFTs under de-DE that Origin gives again' {
        $strain = Use-Culture de-DE { Import-Strain strain -MinFrequency 59.5 -MaxFrequency 60.5 -SftDuration '2 s' -TukeyBeta 0.01 -QualityFlag CBC_CAT2 -Ephemeris ephemeris 3> $null }
        $strain.SftCount, $strain.MinFrequency, $strain.MaxFrequency | Should -Be 7, 59.5, 60.5
        $again = Invoke-Expression $strain.Origin 3> $null
        $again.Fingerprint, $again.Ephemeris.Name | Should -Be $strain.Fingerprint, 'earth.dat + sun.dat'
    }

    It 'take tables as an object or as paths, and use them' {
        $null = $data | Export-Sft sfts
        $twoF = (Import-Ephemeris ephemeris/earth.dat), ('ephemeris/sun.dat', 'ephemeris/earth.dat'), 'ephemeris/*.dat' |
            ForEach-Object { (Import-Sft sfts -Ephemeris $_ | Get-FStatistic @template).TwoF } | Select-Object -Unique
        @($twoF).Count | Should -Be 1
        $twoF | Should -BeLessThan (($data | Get-FStatistic).TwoF / 2)
    }

    It 'refuse tables that do not cover the data' {
        $null = New-TestData @{ StartTime = 1.1e9; Duration = '1d'; GlitchTime = '12h' } | Export-Sft later
        { Import-Sft later -Ephemeris ephemeris } | Should -Throw '*outside the ephemeris earth.dat*'
    }

    It 'read the public strain file' {
        $strain = Import-Strain (Get-SharedPath public/strain) -SftDuration 8 -MinFrequency 100 -MaxFrequency 101
        $strain.SftCount, $strain.StartTime, $strain.Detectors[0] | Should -Be 4, 1126259446, 'H1'
    }
}
