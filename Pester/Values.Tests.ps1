BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $data = New-TestData

    # The template that arguments describe, typed as a user types them, in a locale with decimal commas.
    function Read-Template($Arguments) { Use-Culture de-DE { (Invoke-Expression "`$data | Get-FStatistic $Arguments").Template } }
}

Describe 'Angles' {
    It 'reads -<Name> <Text>' -ForEach @(
        @{ Name = 'Alpha'; Text = '1.5'; Degrees = 1.5 * 180 / [Math]::PI }
        @{ Name = 'Alpha'; Text = '1.5rad'; Degrees = 1.5 * 180 / [Math]::PI }
        @{ Name = 'Alpha'; Text = '83.6292deg'; Degrees = 83.6292 }
        @{ Name = 'Alpha'; Text = '83.6292d'; Degrees = 83.6292 }
        @{ Name = 'Alpha'; Text = "'83.6292 Degrees'"; Degrees = 83.6292 }
        @{ Name = 'Alpha'; Text = '05:34:31.97'; Degrees = 15 * (5 + 34 / 60 + 31.97 / 3600) }
        @{ Name = 'Alpha'; Text = '5h34m31.97s'; Degrees = 15 * (5 + 34 / 60 + 31.97 / 3600) }
        @{ Name = 'Alpha'; Text = '5.5hr'; Degrees = 82.5 }
        @{ Name = 'Delta'; Text = '1320arcmin'; Degrees = 22 }
        @{ Name = 'Delta'; Text = '-33:26:11.8'; Degrees = - (33 + 26 / 60 + 11.8 / 3600) }
        @{ Name = 'Delta'; Text = '-00:30:00'; Degrees = -0.5 }
        @{ Name = 'Delta'; Text = '+22:00:52'; Degrees = 22 + 52 / 3600 }
        @{ Name = 'Delta'; Text = '-22.5deg'; Degrees = -22.5 }
        @{ Name = 'Delta'; Text = "'$([char] 0x2212)22.5$([char] 0xB0)'"; Degrees = -22.5 }
        @{ Name = 'Delta'; Text = '-0.5'; Degrees = -0.5 * 180 / [Math]::PI }
    ) {
        [Math]::Abs((Read-Template "-$Name $Text").$Name * 180 / [Math]::PI - $Degrees) | Should -BeLessThan 1e-11
    }
}

Describe 'Times' {
    It 'reads the epoch <_> as day 5' -ForEach @(
        '5d', '120h', '432000s', '7200min', "'5 days'", '(New-TimeSpan -Days 5)', '1000432000', "'1000432000'", '([decimal] 1000432000)',
        '2011-09-19T01:46:25Z', '2011-09-19T01:46:25', '2011-09-19T03:46:25+02:00', "'2011-09-19 01:46:25 UTC'",
        "([datetime] '2011-09-19T01:46:25Z')", "([datetime] '2011-09-19T01:46:25')", "([datetimeoffset] '2011-09-18T20:46:25-05:00')"
    ) {
        (Read-Template "-GlitchTime $_").GlitchTime | Should -Be 1000432000
    }

    It 'reads literals with a type suffix, and negative numbers, in lists' {
        $template = Read-Template '-GlitchTime 1800s,2.5d,7d -DeltaF0 -1e-6,2e-6,-3e-6 -DeltaF1 -1e-13,0,-2e-13'
        $template.GlitchTime | Should -Be 1000001800, 1000216000, 1000604800
        $template.DeltaF0 | Should -Be (-1e-6, 2e-6, -3e-6)
        $template.DeltaF1 | Should -Be (-1e-13, 0, -2e-13)
    }

    It 'reads the duration <Text>' -ForEach @(
        @{ Text = '7200'; Seconds = 7200 }
        @{ Text = '7200s'; Seconds = 7200 }
        @{ Text = '0.5d'; Seconds = 43200 }
        @{ Text = '1w'; Seconds = 604800 }
        @{ Text = '0.01y'; Seconds = 315000 }
    ) {
        (Invoke-Expression "New-SimulatedData -F0 30 -Duration $Text").Duration | Should -Be $Seconds
    }

    It 'warns of a reference time that fits the data only as Unix time' {
        $null = $data | Get-FStatistic -ReferenceTime 1316396785 -F0 30 -F1 0 -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*Unix time*GPS 1000432000*'
    }
}

Describe 'One parser of units' {
    It 'reads a file and parameters alike' {
        $file = Join-Path $TestDrive 'units.csv'
        Set-Content $file 'F0,F1,Alpha,Delta,ReferenceTime,GlitchTime,DeltaF0', '30 Hz,-0.1 nHz/s,5.5hr,1320arcmin,55819 MJD,55823MJD,5uHz'
        $read = ($data | Get-FStatistic -Candidate (Import-Candidate $file)).Template
        $typed = Read-Template "-F0 '30 Hz' -F1 '-0.1 nHz/s' -Alpha 5.5hr -Delta 1320arcmin -ReferenceTime '55819 MJD' -GlitchTime 55823MJD -DeltaF0 5uHz"
        $typed | ConvertTo-Json -Depth 4 | Should -Be ($read | ConvertTo-Json -Depth 4)
        $typed.F0, $typed.F1, $typed.ReferenceTime, $typed.DeltaF0[0] | Should -Be 30, -1e-10, 1000079948.816, 5e-6
    }

    It 'reads units in ranges and priors' {
        $space = ($data | Get-TemplateCount -F0 29.9999Hz, 30.0001Hz -DeltaF0 (New-Prior -LogUniform 10nHz, 10uHz)).Space
        $space.Spins[0].Maximum, $space.Glitches[0].Jumps[0].Minimum | Should -Be 30.0001, 1e-8
    }
}

Describe 'Bad values' {
    It 'explains <Arguments>' -ForEach @(
        @{ Arguments = '-Alpha 83.6292'; Message = 'Alpha is 83.6292*write 83.6292deg*' }
        @{ Arguments = '-Alpha 10.68'; Message = '*write 10.68deg*' }
        @{ Arguments = '-Delta -33.4'; Message = 'Delta is -33.4*write -33.4deg*' }
        @{ Arguments = '-Delta 95deg'; Message = 'Delta is 95deg, outside*' }
        @{ Arguments = '-Alpha 83:37:45'; Message = '*hours:minutes:seconds*' }
        @{ Arguments = '-Delta 22:61:00'; Message = "Delta is '22:61:00'*" }
        @{ Arguments = '-Alpha ([decimal] 1.4)'; Message = '*degrees or radians*' }
        @{ Arguments = '-GlitchTime 55823'; Message = 'GlitchTime*outside the data*an MJD*2011-09-19T00:00:00Z*' }
        @{ Arguments = '-GlitchTime 1316396785'; Message = '*Unix time*GPS 1000432000*' }
        @{ Arguments = '-GlitchTime 5'; Message = '*give a unit: 5s or 5d*' }
        @{ Arguments = '-GlitchTime 11d'; Message = '*outside the data, which runs for 10 days*' }
        @{ Arguments = '-GlitchTime 0.01y,0.02y'; Message = '*Write the unit as yr*' }
        @{ Arguments = "-GlitchTime '19.09.2011'"; Message = "GlitchTime is '19.09.2011'*" }
        @{ Arguments = '-ReferenceTime 55823'; Message = 'ReferenceTime*an MJD*' }
        @{ Arguments = '-ReferenceTime 5d'; Message = 'ReferenceTime is a duration*GPS seconds*' }
        @{ Arguments = "-F0 '30,5'"; Message = "F0 is '30,5'*a point for decimals*" }
        @{ Arguments = '-F0 30,5'; Message = 'F0*takes one value*' }
        @{ Arguments = '-F1 1e-10Hz'; Message = "F1 is '1e-10Hz', in the unit 'Hz'*Use Hz/s." }
        @{ Arguments = '-F0 NaN'; Message = 'F0 is NaN*' }
        @{ Arguments = '-F0 $true'; Message = "F0 is 'True'*" }
        @{ Arguments = '-GlitchTime 2d,4d -DeltaF0 1e-6'; Message = 'DeltaF0 has 1 value*GlitchTime has 2*' }
        @{ Arguments = '-HigherOrder @{ F21 = 0 }'; Message = "HigherOrder has 'F21'*" }
        @{ Arguments = '-F3 0 -HigherOrder @{ F3 = 0 }'; Message = '*given twice*' }
        @{ Arguments = '-AssumeSqrtSn 1e-22,2e-22'; Message = 'AssumeSqrtSn has 2 values*H1*' }
        @{ Arguments = '-AssumeSqrtSn @{ L1 = 1e-22 }'; Message = 'AssumeSqrtSn has no value for H1*' }
        @{ Arguments = '-Candidate @{ Pitch = 30 }'; Message = '*not data, a result or a candidate*' }
    ) {
        { Read-Template $Arguments } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }
}
