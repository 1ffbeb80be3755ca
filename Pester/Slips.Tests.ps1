# Input that would give a plausible but wrong answer if it were taken quietly.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Duration = '4d'; GlitchTime = '2d'; DeltaF0 = 2e-5; H0 = 2e-23 }
    $quick = @{ TemplateCount = 10; OffSourceCount = 0; Seed = 1; WarningAction = 'SilentlyContinue' }

    function Get-Warning($Code) {
        "$(Invoke-Expression $Code 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] })"
    }
}

Describe 'A slip' {
    It 'is refused: <Code>' -ForEach @(
        @{ Code = '$data | Get-FStatistic -Candidate @{ F0 = 30; f1dot = -2e-10 }'; Message = "*'f1dot'*Call it F1*Import-Candidate*" }
        @{ Code = '$data | Get-TemplateCount -Candidate ("F0,RA", "30,1" | ConvertFrom-Csv)'; Message = "*'RA'*Call it Alpha*" }
        @{ Code = '$data | Get-FStatistic -Candidate @{ F0 = 30; refTime = 1e9 }'; Message = '*Call it ReferenceTime*' }
        @{ Code = '$data | Get-FStatistic -Candidate @{ F0 = 30; asini = 1.4 }'; Message = '*binary orbit*' }
        @{ Code = '$data | Get-FStatistic -Candidate psr.par'; Message = '*-Candidate (Import-Candidate*' }
        @{ Code = '$data | Get-FStatistic -GlitchTime 0.25'; Message = '*fraction of the span, write 1d*' }
        @{ Code = '$data | Get-TemplateCount -F0 (New-Prior -Normal 30d, 1d)'; Message = 'F0 has a prior of durations*' }
        @{ Code = '$data | Get-TemplateCount -GlitchTime (New-Prior -LogUniform 1d, 3d)'; Message = 'GlitchTime cannot have a LogUniform prior*' }
        @{ Code = '$data | Get-TemplateCount -GlitchCount 1, 2'; Message = '*Get-BayesFactor compares several*' }
        @{ Code = '$data | Get-SlidingWindow -Range -1e-5, 1e-5'; Message = 'Range*not offsets*' }
        @{ Code = 'New-Prior -Uniform 05:34:00, 05:35:00'; Message = '*could be hours or degrees*' }
    ) {
        { Invoke-Expression $Code } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }

    It 'cuts the tails of an epoch prior at the ends of the data' {
        $prior = ($data | Get-TemplateCount -GlitchTime (New-Prior -Normal 1d, 12h)).Space.Glitches[0].Time

        $prior.Minimum | Should -Be $data.StartTime
        "$prior" | Should -BeLike 'Normal*'
    }

    It 'gets a warning: <Code>' -ForEach @(
        @{ Code = '$data | Get-TemplateCount -Candidate @{ F0 = 30; F1 = 0; ReferenceTime = 9e8 } -F0 29.99, 30.01'; Message = '*GPS 900000000*-ReferenceTime 1000172800.' }
        @{ Code = 'New-Prior -Normal 3d, 0.5'; Message = '0.5 has no unit, so it is in seconds*' }
        @{ Code = 'New-Prior -Normal 83.6deg, 0.01'; Message = '0.01 has no unit, so it is in radians*' }
        @{ Code = 'New-TestData @{ H0 = $null }'; Message = 'H0 is not given*' }
        @{ Code = 'New-TestData @{ DeltaF0 = $null }'; Message = 'GlitchTime is given without a jump*' }
    ) {
        Get-Warning $Code | Should -BeLike $Message
    }

    It 'is not suspected in <_>' -ForEach @(
        '$data | Get-TemplateCount -Candidate @{ F0 = 30; F1 = 0; ReferenceTime = 9e8 }'
        '$data | Get-TemplateCount -Candidate @{ F0 = 30; ReferenceTime = 9e8 } -F0 29.99, 30.01 -F1 0'
        '$data | Get-FStatistic -Candidate @{ F0 = 30; Freq = 30; F1_err = 1e-12; asini = 0; Note = 1 }'
        'New-Prior -Normal 1000172800, 1h'
        'New-Prior -Uniform 0, 2d'
        'New-Prior -Normal 30, 1e-6'
        'New-TestData @{ H0 = 0 }'
    ) {
        Get-Warning $_ | Should -BeNullOrEmpty
    }

    It 'in one candidate of several is reported by its name' {
        $results = @{ Name = 'far'; F0 = 99 }, @{ F0 = 30 } | Get-FStatistic -Data $data -ErrorVariable errors -ErrorAction SilentlyContinue
        $results.Template.F0 | Should -Be 30
        "$errors" | Should -BeLike "Candidate 'far': *"
    }
}

Describe 'What a user leaves unsaid' {
    It 'reads the Glitches of a plain object' {
        $row = [pscustomobject] @{ F0 = 30; Glitches = @(@{ Time = '1d'; DeltaF0 = 3e-6 }) }
        $template = ($data | Get-FStatistic -Candidate $row).Template
        $template.GlitchTime[0], $template.DeltaF0[0] | Should -Be 1000086400, 3e-6
    }

    It 'reads sexagesimal bounds of a prior where a letter or a sign gives their unit' {
        [double]::RadiansToDegrees((New-Prior -Uniform 5h30m00s, 6h00m00s).Minimum) | ForEach-Object { [Math]::Round($_, 9) } | Should -Be 82.5
        [double]::RadiansToDegrees((New-Prior -Uniform -00:30:00, 22d00m52s).Minimum) | ForEach-Object { [Math]::Round($_, 9) } | Should -Be -0.5
    }

    It 'fits the default window to short data' {
        $settings = ($data | Get-SlidingWindow).Settings
        $settings.Window, $settings.Step | Should -Be 69120, 6912
    }

    It 'takes -GlitchCount as the most glitches of a follow-up' {
        $result = $data | Invoke-GlitchFollowUp -GlitchCount 1 @quick
        "$($result.Settings.MaxGlitchCount) $($result.Verdict)" | Should -Be '1 Glitch'
    }
}

Describe 'A smooth signal followed up at fixed spins and sky' {
    BeforeAll {
        $smooth = New-TestData @{ Duration = '4d'; GlitchTime = $null; DeltaF0 = $null; H0 = 2e-23 }
        $result = $smooth | Invoke-GlitchFollowUp -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 -DeltaF0 2e-5, 5e-5 -MaxGlitchCount 1 @quick
    }

    It 'passes on the glitch priors that it tried' {
        ($result | Get-BayesFactor).LnBayesFactor | Should -Be $result.LnBayesFactor
        ($result | Get-TemplateCount -GlitchCount 1).Space.Glitches[0].Jumps[0].Minimum | Should -Be 2e-5
        ($result | Get-TemplateCount).Space.Glitches.Count | Should -Be 0
    }

    It 'has a report and figures, though nothing was sampled' {
        "$($result.Verdict)" | Should -Be 'Smooth'
        $report = $result, $result.Searches[0] | Export-SearchReport "$TestDrive/fixed.html" | Get-Content -Raw

        # Residuals, ladder, sliding window, cumulative and glitch count; then the search's cumulative. There were no off-source searches to draw.
        [regex]::Count($report, '<figure ') | Should -Be 6
        $report | Should -Not -Match 'R-hat'
        { $result | Export-SearchPlot "$TestDrive/fixed.png" -Kind Corner } | Should -Throw '*no figure of the kind Corner*'
    }
}

Describe 'Views' {
    It 'count one day in the singular' {
        $data | Get-SlidingWindow -Window 2d | Out-String | Should -Match 'of 2 days, 1 day apart'
    }

    It 'give noise no glitch count or Bayes factor' {
        $noise = New-TestData @{ Duration = '4d'; GlitchTime = '2d'; H0 = 0 } | Invoke-GlitchFollowUp -MaxGlitchCount 1 @quick
        $noise | Out-String | Should -Match 'Noise +\d+\.\d +NaN'
    }

    It 'stay short for a result that follows another kind of output' {
        $text = $data, ($data | Get-BayesFactor -TemplateCount 10) | Out-String
        $text | Should -Match 'LnBayesFactor'
        $text | Should -Not -Match 'System\.'
        ($data | Get-FStatistic), ($data | Get-SlidingWindow), ($data | Get-CumulativeFStatistic) | Out-String | Should -Not -Match 'System\.|Point \{'
    }
}
