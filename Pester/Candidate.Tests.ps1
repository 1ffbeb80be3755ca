BeforeAll { . "$PSScriptRoot/Common.ps1" }

Describe 'Import-Candidate' {
    BeforeEach {
        Push-Location -LiteralPath (New-AwkwardFolder)
        Set-Content -LiteralPath star.par 'PSRJ J0534+2200', 'RAJ 05:34:31.97', 'DECJ +22:00:52.1', 'F0 15.0625 1 1e-9', 'F1 -5D-11', 'PEPOCH 55820',
            'GLEP_1 55821', 'GLF0_1 2e-6', 'GLEP_2 55823', 'GLF0_2 1e-6', 'GLF1_2 -1e-14', 'UNITS TDB'
    }
    AfterEach { Pop-Location }

    It 'reads what Export-Csv writes under de-DE with <Name>' -ForEach @(
        @{ Name = 'its defaults'; Options = @{} }
        @{ Name = 'semicolons and UTF-16'; Options = @{ UseCulture = $true; Encoding = 'unicode' } }
        @{ Name = 'a type line and tabs'; Options = @{ IncludeTypeInformation = $true; Delimiter = "`t"; UseQuotes = 'AsNeeded' } }
    ) {
        $row = [pscustomobject] @{ Name = 'a, "b"; c'; Freq = 30.125; f1dot = -1.5e-10; RA = 1.4596; Dec = -0.25; refTime = 1000000000.5; Pipeline = 'Hough' }
        $read = Use-Culture de-DE {
            $row | Export-Csv -LiteralPath list.csv @Options
            Import-Candidate list.csv
        }
        $read.Name, $read.F0, $read.F1, $read.Alpha, $read.Delta, $read.ReferenceTime, $read.Extra['Pipeline'] | Should -Be $row.PSObject.Properties.Value
    }

    It 'reads back its own candidates from JSON with their glitches, and from CSV with a warning' {
        $star = Import-Candidate star.par
        $star | ConvertTo-Json -Depth 5 | Set-Content -LiteralPath star.json
        $back = Import-Candidate star.json -WarningAction Stop
        foreach ($name in 'Name', 'Spins', 'Alpha', 'Delta', 'ReferenceTime', 'GlitchTime', 'DeltaF0', 'DeltaF1') { $back.$name | Should -Be $star.$name }
        $back.Uncertainties['F0'] | Should -Be 2e-9

        $star | Export-Csv -LiteralPath star.csv
        (Import-Candidate star.csv -WarningVariable said -WarningAction SilentlyContinue).F0 | Should -Be 30.125
        "$said" | Should -BeLike '*glitches were lost*'
    }

    It 'gives a candidate that simulates and is found again' {
        $star = Import-Candidate star.par
        $data = New-SimulatedData -Candidate $star -H0 1e-23 -Duration 10d -Seed 1
        $data.Signal.DeltaF0 | Should -Be 4e-6, 2e-6
        ($data | Get-FStatistic -Candidate $star).TwoF | Should -Be ($data | Get-FStatistic).TwoF
    }

    It 'goes on after one bad file among many, and reads each file once' {
        Set-Content -LiteralPath binary.par 'PSRJ J1', 'F0 100', 'BINARY BT', 'PEPOCH 55000'
        (Import-Candidate *.par, star.par -ErrorVariable failed -ErrorAction SilentlyContinue).Name | Should -Be 'J0534+2200'
        "$failed" | Should -BeLike '*binary.par*binary orbit*'
        { Import-Candidate binary.par } | Should -Throw '*binary orbit*'
    }

    It 'reads back an orbit, a recovery and a window from JSON' {
        Add-Content -LiteralPath star.par 'BINARY BT', 'A1 0.1', 'PB 10', 'T0 55820', 'ECC 0.2', 'OM 30', 'GLF0D_1 1e-6', 'GLTD_1 2',
            'GLPH_1 0.1', 'TRANSIENTWINDOWTYPE EXP', 'TRANSIENTSTARTTIME 55821', 'TRANSIENTTAU 3'
        $star = Import-Candidate star.par
        $star | ConvertTo-Json -Depth 5 | Set-Content -LiteralPath star.json
        $back = Import-Candidate star.json -WarningAction Stop
        foreach ($name in 'Orbit', 'Transient', 'DecayF0', 'DecayTime', 'DeltaPhi') { $back.$name | Should -Be $star.$name }
    }

    It 'takes the names of columns, and skips what cannot be read on request' {
        Set-Content -LiteralPath list.txt '1 30 1 0.5 0', '2 NaN 1 0.5 0', '3 31 1 0.5 0'
        $named = @{ Header = '-', 'F0', 'Alpha', 'Delta', 'F1'; ReferenceTime = 1e9 }
        { Import-Candidate list.txt } | Should -Throw '*-Header*'
        { Import-Candidate list.txt @named } | Should -Throw '*line 2*-SkipInvalid*'
        (Import-Candidate list.txt @named -SkipInvalid -WarningVariable said -WarningAction SilentlyContinue).F0 | Should -Be 30, 31
        $said | Should -BeLike 'Left out*line 2*'
    }

    It 'hands its warning on to the result of a search' {
        Set-Content -LiteralPath list.csv 'F0,df,RA,Dec', '30,-1e-10,1.46,0.38'
        $candidate = Import-Candidate list.csv -WarningAction Ignore
        $result = New-TestData @{ Duration = '2d'; GlitchTime = '1d' } | Invoke-GlitchGrid -Candidate $candidate -Steps 3 -WarningAction Ignore
        "$($result.Warnings)" | Should -BeLike "*no F1*'df'*"
    }

    It 'warns once for a whole list' {
        Set-Content -LiteralPath list.csv 'F0,df,RA,Dec,tref', '30,1e-10,1,1,1e9', '31,2e-10,1,1,1e9'
        $null = Import-Candidate list.csv -WarningVariable said -WarningAction SilentlyContinue
        $said.Count | Should -Be 1
        "$said" | Should -BeLike "*'list-1' and 1 more*no F1*'df'*"
    }

    It 'fits its table in 80 columns under de-DE' {
        Use-Culture de-DE { Import-Candidate star.par | Out-String -Width 80 } | Should -BeLike '*J0534+2200*30.125*-1E-10*1.45967*1000166349*2*'
        Use-Culture de-DE { Import-Candidate star.par | Format-List | Out-String } | Should -BeLike '*DeltaF0*4E-06, 2E-06*'
    }
}

Describe 'A table without a name' {
    It 'is named in a message by its frequency, or else by what it holds' {
        $data = New-TestData @{ Duration = '1d'; GlitchTime = '0.5d' }
        $null = $data | Invoke-GlitchMcmc -Candidate @{ F0 = 50 }, @{ Alpha = 'north' } -ErrorAction SilentlyContinue -ErrorVariable said
        "$($said[0])" | Should -BeLike "Candidate '50 Hz': *"
        "$said" | Should -BeLike "*Candidate '@{ Alpha = north }': *"
    }
}
