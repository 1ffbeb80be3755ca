BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/BatchCases.ps1"
    $WarningPreference = 'SilentlyContinue'
    $data = New-BatchData
    $star = @{ F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }
    $escape = [char] 27
    $candidates = @(
        $star + @{ Name = '=1+1'; F0 = 30.003 }
        $star + @{ Name = "far$escape[2J"; F0 = 50 }
        $star + @{ Name = "red$escape[31m`n$([char] 0x9B)`u{202E}"; F0 = 30 }
        $star + @{ Name = 'half an orbit'; F0 = 30; OrbitAsini = 1 }
    )
    $all = $data | Invoke-GlitchFollowUp -Candidate $candidates @FollowUp -Seed 1 -ThreadCount 2 2>&1
    $results = $all[0, 2]
    $steering = '[\x00-\x09\x0B\x0C\x0E-\x1F\x7F-\x9F\u202E]'
}

Describe 'A list of candidates' {
    It 'gives the same results and errors, in the same order, side by side and one by one' {
        $serial = $data | Invoke-GlitchFollowUp -Candidate $candidates @FollowUp -Seed 1 -ThreadCount 1 2>&1
        $serial | ConvertTo-SearchSummary | ConvertTo-Json | Should -Be ($all | ConvertTo-SearchSummary | ConvertTo-Json)
        $all[1].TargetObject.F0 | Should -Be 50
    }

    It 'gives the same when it is piped, and writes results before the list has ended' {
        $piped = $candidates | Invoke-GlitchFollowUp -Data $data @FollowUp -Seed 1 -ThreadCount 2 2>&1
        $piped | ConvertTo-SearchSummary | ConvertTo-Json | Should -Be ($all | ConvertTo-SearchSummary | ConvertTo-Json)
        $endless = { while ($true) { $candidates[0] } }
        (& $endless | Invoke-GlitchFollowUp -Data $data @FollowUp -ThreadCount 2 | Select-Object -First 1).Name | Should -Be '=1+1'
    }

    It 'resumes from -Checkpoint with the seed that it drew, and then removes the file' {
        $checkpoint = Join-Path (New-AwkwardFolder) 'list.checkpoint'
        $stopping = @{ Data = $data; Checkpoint = $checkpoint; ThreadCount = 1 } + $FollowUp
        $first = $candidates[0, 2] | Invoke-GlitchFollowUp @stopping | Select-Object -First 1
        [IO.FileInfo]::new($checkpoint).Length | Should -BeGreaterThan 1000
        $resumed = $candidates[0, 2] | Invoke-GlitchFollowUp @stopping
        Get-ResultHash $resumed[0] | Should -Be (Get-ResultHash $first)
        $resumed[1].Settings.Seed | Should -Be $first.Settings.Seed
        Test-Path -LiteralPath $checkpoint | Should -BeFalse
    }

    It 'takes a catalogue in place of the data' {
        $folder = New-AwkwardFolder
        $null = $data | Export-Sft $folder
        $catalog = Get-SftCatalog -LiteralPath $folder
        $catalog | Out-String | Should -Match 'MaxFrequency +: 30.1'
        $loaded = $candidates[0, 2] | Invoke-GlitchFollowUp -Data $catalog @FollowUp -Seed 1
        $loaded.TwoF | Should -Be $results.TwoF
        (& ([scriptblock]::Create($loaded[1].Data.Origin))).Fingerprint | Should -Be $loaded[1].Data.Fingerprint
        ($loaded | Export-SearchResult "$TestDrive/bands.h5" | Import-SearchResult)[1].Data.Fingerprint | Should -Be $loaded[1].Data.Fingerprint
        { $catalog | Get-FStatistic -F0 30 } | Should -Throw '*catalogue*Load*'
    }

    It 'shows its place and the time left' {
        $shell = [powershell]::Create().AddScript({
                param($Manifest, $Data)
                Import-Module $Manifest
                $Data | Invoke-GlitchGrid -Candidate (1..1000).ForEach({ @{ F0 = 30 } }) -Steps 12 -ThreadCount 1
            }).AddArgument($Manifest).AddArgument($data)
        $running = $shell.BeginInvoke()
        while (-not $running.IsCompleted -and -not ($timed = $shell.Streams.Progress.ReadAll().Where({ $_.SecondsRemaining -gt 0 }))) {
            Start-Sleep -Milliseconds 20
        }
        $shell.Stop()
        $shell.Dispose()
        $timed[0].StatusDescription | Should -Match '^\d+ of 1000: .+, [\d.]+ (s|min|h) left$'
    }
}

Describe 'ConvertTo-SearchSummary' {
    It 'gives words, numbers and intervals' {
        $row = $results[1] | ConvertTo-SearchSummary | ConvertTo-Json | ConvertFrom-Json
        $row.Type, $row.Verdict, $row.GlitchCount, $row.TwoF, $row.DeltaF0 |
            Should -Be 'FollowUp', 'Glitch', 1, $results[1].TwoF, $results[1].Best.DeltaF0[0]
        $row.Lower90DeltaF0 | Should -BeLessThan $row.Upper90DeltaF0
        [Math]::Abs($row.Lower90DeltaF0 - 2e-5) | Should -BeLessThan 5e-6
        $row.OrbitAsini, $row.GlitchTime_2 | Should -Be $null, $null
        $row.Reasons | Should -Be ($results[1].Reasons -join ' ')
    }

    It 'has the same columns for noise, a glitch and a failure, and keeps a formula as text' {
        $rows = $all | ConvertTo-SearchSummary
        $rows.ForEach({ "$($_.PSObject.Properties.Name)" }) | Select-Object -Unique | Should -HaveCount 1
        $read = $rows | ConvertTo-Csv | ConvertFrom-Csv
        $read.Verdict | Should -Be 'Noise', 'Failed', 'Glitch', 'Failed'
        $read[0].Name, ($results[0] | ConvertTo-SearchSummary -Verbatim).Name | Should -Be "'=1+1", '=1+1'
        $read[3].Reasons | Should -BeLike 'OrbitPeriod is not given*'
    }

    It 'gives a small flat row for every stored type of result' {
        $stored = Get-ChildItem -LiteralPath "$Root/tests/GlitchSearch.Tests/Formats/Results" -Filter 'format-*.h5' | Import-SearchResult |
            Where-Object { $_ -isnot [GlitchSearch.Data.SftData] }
        $rows = $stored | ConvertTo-SearchSummary -ErrorAction Stop
        ($rows.Type | Select-Object -Unique).Count | Should -BeGreaterOrEqual 11
        foreach ($row in $rows) {
            $row.PSObject.Properties.Value.Where({ $null -ne $_ -and $_ -isnot [string] -and -not $_.GetType().IsPrimitive }) | Should -BeNullOrEmpty
            $json = $row | ConvertTo-Json
            $json.Length | Should -BeLessThan 10kb
            $json | Should -Not -Match 'NaN|Infinity'
        }
    }

    It 'warns of columns that Export-Csv would lose, and goes on after what is no result' {
        $mixed = ($data | Get-FStatistic), 5, ($data | Get-FStatistic -F3 1e-30)
        $rows = $mixed | ConvertTo-SearchSummary -WarningVariable warnings -ErrorVariable errors -ErrorAction SilentlyContinue
        $rows.Count | Should -Be 2
        "$warnings" | Should -BeLike '*leaves out: F3.*'
        "$errors" | Should -BeLike "'5' is not a result*"
    }
}

Describe 'Control characters in a name' {
    It 'reach no view, row or message' {
        $rendering = $PSStyle.OutputRendering
        $PSStyle.OutputRendering = 'PlainText'
        try {
            $shown = foreach ($item in $results[1], $results[1].Candidate, ($results[1] | ConvertTo-SearchSummary)) {
                $item | Format-Table | Out-String
                $item | Format-List | Out-String
                "$item"
            }
        }
        finally {
            $PSStyle.OutputRendering = $rendering
        }
        $shown | Should -Not -Match $steering
        $shown | Should -Match 'red\?\[31m'
        "$($all[1])", "$($all[1].CategoryInfo)" | Should -Not -Match $steering
        $results[1].Name | Should -BeExactly $candidates[2].Name
    }
}

Describe 'Paths' {
    BeforeAll {
        $folder = New-AwkwardFolder
        $files = @{
            'Import-Candidate'    = Join-Path $folder 'list.csv'
            'Import-Sft'          = ($data | Export-Sft -LiteralPath $folder).FullName
            'Import-SearchResult' = ($data | Get-FStatistic | Export-SearchResult (Join-Path $folder 'one.h5')).FullName
        }
        Set-Content -LiteralPath $files['Import-Candidate'] 'F0,F1,Alpha,Delta,ReferenceTime', '30,0,1,0,1000000000'
    }

    It 'that are missing do not stop the others in <_>' -ForEach 'Import-Candidate', 'Import-Sft', 'Import-SearchResult' {
        $read = & $_ "$TestDrive/absent", $files[$_] -ErrorVariable errors -ErrorAction SilentlyContinue
        @($read).Count, $errors.Count | Should -Be 1, 1
        "$errors" | Should -BeLike '*absent*does not exist*'
        "$($read.Origin)" | Should -Not -Match 'absent'
    }

    It 'bind by property name in <_>' -ForEach 'Import-Candidate', 'Import-Sft', 'Import-SearchResult' {
        [pscustomobject] @{ Path = $files[$_]; Note = 'x' } | & $_ -ErrorAction Stop | Should -HaveCount 1
    }
}

Describe 'A result that came through Clixml' {
    It 'is explained by <_>' -ForEach @(
        '$copy | Get-BayesFactor', '$copy | ConvertTo-SearchSummary', '$copy | Export-SearchPlot "$TestDrive/a.png"'
        '$copy | Export-SearchReport "$TestDrive/a.html"', '$copy | Export-SearchResult "$TestDrive/a.h5"', '$data | Get-FStatistic -Candidate $copy'
    ) {
        $copy = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize(($data | Get-FStatistic)))
        { Invoke-Expression "$_ -ErrorAction Stop" } | Should -Throw '*copy from another process*Export-SearchResult*'
    }
}

Describe 'A simulation too large for memory' {
    It 'is refused before it starts' {
        if ([GC]::GetGCMemoryInfo().TotalAvailableMemoryBytes -gt 50e9) { Set-ItResult -Skipped -Because 'this machine would hold it' }
        { New-SimulatedData -MinFrequency 100 -MaxFrequency 320 -Detector G1, H1, H2, K1, L1, V1 } |
            Should -Throw 'The simulation needs 45.6 GB of memory, and * GB can be used. Narrow the band*'
    }
}

Describe 'Tab' {
    It 'completes <Line>' -ForEach @(
        @{ Line = 'New-SimulatedData -Detector H'; Names = 'H1', 'H2' }
        @{ Line = 'Import-Sft x -Detector H1, l'; Names = 'L1' }
        @{ Line = 'Get-SlidingWindow -Parameter DeltaF'; Names = 'DeltaF0', 'DeltaF1', 'DeltaF2' }
        @{ Line = 'Export-SearchPlot a.png -Parameter orbitt'; Names = 'OrbitTp', 'OrbitTasc' }
        @{ Line = 'Get-FStatistic -TransientWindow E'; Names = 'Exponential' }
    ) {
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Names
    }

    It 'completes the detectors of every cmdlet that takes them' {
        $lacking = Get-Command -Module GlitchSearch -ParameterName Detector |
            Where-Object { -not $_.Parameters['Detector'].Attributes.Where({ $_ -is [ArgumentCompleter] }) }
        $lacking.Name | Should -BeNullOrEmpty
    }
}

Describe 'The examples of docs/automation.md' -Skip:$IsWindows {
    BeforeAll {
        $blocks = @{}
        [regex]::Matches([IO.File]::ReadAllText("$Root/docs/automation.md"), '(?ms)^```(\w+)\r?\n(.*?)^```').ForEach({
                $blocks[$_.Groups[1].Value] = $_.Groups[2].Value
            })
        $work = New-Item -ItemType Directory "$TestDrive/automation"
        Push-Location $work
        $null = $data | Export-Sft sfts
        Set-Content follow-up.ps1 $blocks.powershell
        Set-Content example.sh $blocks.bash
        Set-Content example.py $blocks.python

        # The module as if installed, and this PowerShell under the name pwsh.
        $null = New-Item -ItemType Directory modules, tools
        $null = [IO.Directory]::CreateSymbolicLink("$work/modules/GlitchSearch", $Root)
        $launch = [IO.Path]::GetFileName([Environment]::ProcessPath) -eq 'dotnet' ? "'$PSHOME/pwsh.dll'" : ''
        Set-Content tools/pwsh '#!/bin/sh', "exec '$([Environment]::ProcessPath)' $launch `"`$@`""
        chmod +x tools/pwsh
        $before = $env:PATH, $env:PSModulePath
        $env:PATH, $env:PSModulePath = "$work/tools:$env:PATH", "$work/modules:$env:PSModulePath"
        $header, $glitching = 'Name,F0,F1,Alpha,Delta', "caf$([char] 0xE9),30,-1e-10,1.46,0.38"
    }

    AfterAll {
        $env:PATH, $env:PSModulePath = $before
        [IO.Directory]::Delete("$work/modules/GlitchSearch")
        Pop-Location
    }

    It 'give clean JSON and the code 2 to bash when a candidate fails' {
        Set-Content outliers.csv $header, $glitching, 'far,50,0,1,0'
        bash example.sh | Should -Be 'Some candidates failed; see verdicts.json.'
        $rows = Get-Content verdicts.json -Raw | ConvertFrom-Json
        $rows.Name | Should -Be "caf$([char] 0xE9)", 'far'
        $rows.Verdict | Should -Be 'Glitch', 'Failed'
    }

    It 'give the code 1 and no output when nothing can run' {
        Remove-Item outliers.csv -ErrorAction Ignore
        "$(bash example.sh 2>&1)" | Should -BeLike "*outliers.csv' does not exist*"
        $LASTEXITCODE, (Get-Item verdicts.json).Length | Should -Be 1, 0
    }

    It 'give Python its rows' {
        if (-not (Get-Command python3 -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'python3 is absent' }
        Set-Content outliers.csv $header, 'quiet,30.003,-1e-10,1.46,0.38'
        python3 example.py | Should -BeLike 'quiet Noise *'
        $LASTEXITCODE | Should -Be 0
    }
}
