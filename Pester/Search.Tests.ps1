BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $data = New-TestData
    $quick = @{ Walkers = 30; BurnIn = 150; Steps = 150; Seed = 1 }
    $mcmc = $data | Invoke-GlitchMcmc @quick -DeltaF0 0, 2e-5 -AssumeSqrtSn 1e-22

    # The priors that arguments describe, typed as a user types them, in a locale with decimal commas.
    function Read-Space($Arguments, $From = $data) { Use-Culture de-DE { (Invoke-Expression "`$From | Get-TemplateCount $Arguments").Space } }
}

Describe 'Search parameters' {
    It 'takes one value as fixed, a pair as a range, and a prior as it is' {
        $space = Read-Space '-F0 29.99999,30.00001 -F1 -1e-10 -Delta (New-Prior -Normal 22deg,1arcsec) -DeltaF1 -2e-13,0'
        "$($space.Spins[0]) $($space.Spins[1]) $($space.Delta.Kind)" | Should -Be 'Uniform(29.99999, 30.00001) -1E-10 Normal'
        "$($space.Glitches[0].Jumps)" | Should -Be 'Uniform(0, 5E-05) Uniform(-2E-13, 0)'
    }

    It 'reads the epochs <Arguments>' -ForEach @(
        @{ Arguments = '-GlitchCount 1'; Expected = 'Uniform(1000086400, 1000777600)' }
        @{ Arguments = '-GlitchTime 5d'; Expected = '1000432000' }
        @{ Arguments = '-GlitchTime 1d,5d -GlitchCount 2'; Expected = 'Uniform(1000086400, 1000432000) Uniform(1000086400, 1000432000)' }
        @{ Arguments = "-GlitchTime (1d,2d),('120h',1000500000)"; Expected = 'Uniform(1000086400, 1000172800) Uniform(1000432000, 1000500000)' }
        @{ Arguments = '-GlitchTime 1d,(New-Prior -Normal 5d,6h)'; Expected = '1000086400 Normal(1000432000, 21600)' }
        @{ Arguments = '-GlitchTime (New-Prior -Uniform 0,5d)'; Expected = 'Uniform(1000000000, 1000432000)' }
        @{ Arguments = '-GlitchTime (New-Prior -Normal 2011-09-19T01:46:25Z,1h)'; Expected = 'Normal(1000432000, 3600)' }
    ) {
        "$((Read-Space $Arguments).Glitches.Time)" | Should -Be $Expected
    }

    It 'takes a falling range of Alpha as running across zero' {
        $alpha = (Read-Space '-Alpha 6.2,0.1').Alpha
        $alpha.Minimum, $alpha.Maximum | Should -Be (6.2 - 2 * [Math]::PI), 0.1
    }

    It 'takes higher orders by name' {
        $space = Read-Space '-HigherOrder @{ F4 = 0,1e-35; DeltaF3 = -1e-28,0 }'
        "$($space.Spins[4]) $($space.Glitches[0].Jumps[3])" | Should -Be 'Uniform(0, 1E-35) Uniform(-1E-28, 0)'
    }

    It 'takes over the priors of a result, and overrides them one by one' {
        (Read-Space '' $mcmc | Out-String) | Should -Be ($mcmc.Space | Out-String)
        $two = Read-Space '-GlitchCount 2 -F1 -1e-10' $mcmc
        "$($two.Glitches.Jumps) $($two.Spins[1]) $($two.AssumeSqrtSn)" | Should -Be 'Uniform(0, 2E-05) Uniform(0, 2E-05) -1E-10 1E-22'
        $standard = Read-Space '-Segments 3' $mcmc
        $standard.Glitches | Should -HaveCount 0
        $standard.Spins[0] | Should -Be $mcmc.Space.Spins[0]
        [Math]::Abs((Read-Space '-TemplateCount 10' $mcmc).Spins[0].Quantile(0.5) - $mcmc.Best.F0) | Should -BeLessThan 1e-12
    }

    It 'drops an inherited statistic that clashes with the one asked for' {
        (Read-Space '-Coherent' ($data | Get-TemplateCount -Segments 3)).Segments | Should -Be 1
        (Read-Space '-Segments 3' ($data | Get-TemplateCount -GlitchCount 1 -Coherent)).Coherent | Should -BeFalse
    }

    It 'explains <Arguments>' -ForEach @(
        @{ Arguments = '-F0 30.001,30'; Message = 'F0 is the range 30.001, 30, which is reversed*' }
        @{ Arguments = '-Alpha 1.5,1.4'; Message = 'Alpha*reversed*' }
        @{ Arguments = '-Alpha 83,84'; Message = '*write 83deg*' }
        @{ Arguments = '-F0 1,2,3'; Message = 'F0 has 3 values*' }
        @{ Arguments = '-F0 29,31'; Message = '*need the band 28.99*but the data covers 29.96*' }
        @{ Arguments = '-GlitchTime @()'; Message = 'GlitchTime is empty*-GlitchCount 0*' }
        @{ Arguments = '-GlitchTime 5d,50d'; Message = 'GlitchTime*outside the data*' }
        @{ Arguments = '-GlitchTime (New-Prior -Normal 55823,1)'; Message = '*an MJD*' }
        @{ Arguments = '-GlitchTime (1d,2d),(3d,4d) -GlitchCount 3'; Message = 'GlitchTime has 2 ranges*' }
        @{ Arguments = '-GlitchCount 1,2'; Message = 'GlitchCount*takes one value*' }
        @{ Arguments = '-Coherent -Segments 2'; Message = 'Coherent takes the whole span*' }
    ) {
        { Invoke-Expression "`$data | Invoke-GlitchMcmc $Arguments" } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }
}

Describe 'Invoke-GlitchMcmc' {
    It 'finds the glitch' {
        $mcmc.TwoF | Should -BeGreaterThan (($data | Get-FStatistic -AssumeSqrtSn 1e-22).TwoF - 0.5)
        [Math]::Abs($mcmc.Best.GlitchTime[0] - 1000432000) | Should -BeLessThan 86400
    }

    It 'gives the same result at any thread count, and from the seed that it drew' {
        $first = $data | Invoke-GlitchMcmc -Walkers 20 -BurnIn 10 -Steps 10 -Start Prior -ThreadCount 1
        ($data | Invoke-GlitchMcmc -Walkers 20 -BurnIn 10 -Steps 10 -Start Prior -ThreadCount 3 -Seed $first.Seed).Chain.TwoF -join ' ' | Should -Be ($first.Chain.TwoF -join ' ')
    }

    It 'gives flat samples that survive a CSV file, and that are templates' {
        $mcmc.Samples.Count | Should -Be 4500
        $row = $mcmc.Samples[-1] | ConvertTo-Csv | ConvertFrom-Csv
        $row.PSObject.Properties.Name | Sort-Object | Should -Be 'DeltaF0', 'F0', 'F1', 'GlitchTime', 'TwoF'
        [Math]::Abs(($row | Get-FStatistic -Data $mcmc).TwoF - $mcmc.Samples[-1].TwoF) | Should -BeLessThan 0.5
    }

    It 'passes on the warnings of its result' {
        $result = $data | Invoke-GlitchMcmc -Walkers 20 -BurnIn 5 -Steps 10 -Start Prior -Seed 1 -WarningVariable warnings
        $result.Converged | Should -BeFalse
        "$warnings" | Should -Be "$($result.Warnings)"
    }
}

Describe 'Invoke-GlitchGrid' {
    It 'has the steps asked for on each free axis' {
        $grid = $data | Invoke-GlitchGrid -Steps 5
        $grid.PointCount | Should -Be 625
        ($data | Invoke-GlitchGrid -Steps 7, 3 -Segments 2).Axes.ForEach({ $_.Count }) | Should -Be 7, 3
    }
}

Describe 'Get-BayesFactor' {
    It 'gives the same answer from a result as from its data and priors' {
        $piped = $mcmc | Get-BayesFactor
        $piped.Favours | Should -Be 'Glitch'
        $piped.Settings.Seed | Should -Be 1
        ($data | Get-BayesFactor -DeltaF0 0, 2e-5 -AssumeSqrtSn 1e-22 -Seed 1).LnBayesFactor | Should -Be $piped.LnBayesFactor
    }

    It 'takes a standard grid' {
        ($data | Invoke-GlitchGrid -GlitchCount 0 -TemplateCount 100 | Get-BayesFactor).GlitchCount | Should -Be 1
    }

    It 'gives one result for each count' {
        ($data | Get-BayesFactor -GlitchCount 1, 2 -TemplateCount 10 -DeltaF0 0, 2e-5 -Seed 1).GlitchCount | Should -Be 1, 2
    }

    It 'finds the glitch in real LIGO data' {
        $folder = Get-SharedPath 'reference/o1-pulsar03'
        $signal = (Get-Content -LiteralPath "$folder/case.json" -Raw | ConvertFrom-Json).Signal
        $result = Import-Sft "$folder/*.sft" | Invoke-GlitchMcmc -F0 ($signal.F0 - 1e-6), ($signal.F0 + 1e-6) -F1 ($signal.F1 - 1e-13), ($signal.F1 + 1e-13) `
            -Alpha $signal.Alpha -Delta $signal.Delta -ReferenceTime $signal.ReferenceTime -DeltaF0 0, 1e-5 -DeltaF1 -2e-13, 0 -Seed 1
        $result.TwoF | Should -BeGreaterThan 4770
        [Math]::Abs($result.Best.GlitchTime[0] - $signal.Glitches[0].Time) | Should -BeLessThan (1.5 * 86400)
        $bayes = $result | Get-BayesFactor
        [double]::IsFinite($bayes.LnBayesFactor) | Should -BeTrue
        $bayes.Favours | Should -Be 'Glitch'
    }
}

Describe 'Planning' {
    It "counts the paper's prior as a standard search unless a glitch is asked for" {
        $paper = New-TestData @{ Duration = '50d' }
        $prior = @{ F0 = (30 - 4e-6), (30 + 4e-6); F1 = (-1e-10 - 1.8e-12), (-1e-10 + 1.8e-12) }
        $coherent = $paper | Get-TemplateCount @prior
        $coherent.Space.Glitches | Should -HaveCount 0
        [Math]::Abs(($paper | Get-TemplateCount @prior -Segments 2).Count / $coherent.Count - 0.5) | Should -BeLessThan 0.01
        ($paper | Get-TemplateCount @prior -GlitchCount 1).Count | Should -BeGreaterThan $coherent.Count
    }

    It 'gives the critical jump of 50 days' {
        [Math]::Abs((Get-GlitchMismatch -Duration 50d).CriticalDeltaF0 - 1.85e-6) | Should -BeLessThan 5e-9
        ($data | Get-GlitchMismatch -Segments 1, 10 -DeltaF0 1e-6, -2e-6).Duration | Should -Be (, 864000 * 4)
    }
}

Describe 'Get-SlidingWindow' {
    It 'shows the glitch of a result as a step' {
        $track = ($mcmc | Get-SlidingWindow -Window 3d -Step 12h).Track
        [Math]::Abs($track[-1].Value - $track[0].Value - 1e-5) | Should -BeLessThan 2e-6
    }

    It 'reads the range in the units of the parameter' {
        ($data | Get-SlidingWindow -Window 5d -Parameter Alpha -Range 83deg, 84deg -Points 3).Values[0] | Should -Be ([double]::DegreesToRadians(83))
    }
}

Describe 'Invoke-GlitchFollowUp' {
    It 'vets each candidate, and goes on after a bad one' {
        $candidates = @{ Name = 'outside'; F0 = 99 }, @{ Name = 'real'; F0 = 30 }
        $results = $candidates | Invoke-GlitchFollowUp -Data $data -MaxGlitchCount 1 -TemplateCount 100 -Seed 1 -ErrorVariable errors -ErrorAction SilentlyContinue
        "$($results.Name) $($results.Verdict)" | Should -Be 'real Glitch'
        "$errors" | Should -BeLike "Candidate 'outside': *"
    }

    It 'stops at once for a fault in the parameters' {
        { $data | Invoke-GlitchFollowUp -Candidate @{ F0 = 30 }, @{ F0 = 30.001 } -DeltaF0 1e-5, 0 } | Should -Throw 'DeltaF0*reversed*'
    }
}

Describe 'Invoke-InjectionStudy' {
    BeforeAll {
        $study = @{ F0 = 30, 31; Alpha = '80deg', '90deg'; Delta = 0.38; H0 = 2e-23; Duration = '4d'; DeltaF0 = New-Prior -LogUniform 1e-6, 1e-5; Search = 'Grid'; Steps = 5; Seed = 1 }
    }

    It 'writes flat rows in order, which a larger study begins with' {
        $rows = Invoke-InjectionStudy @study -Count 3 | ConvertTo-Csv | ConvertFrom-Csv
        $rows.Index | Should -Be 0, 1, 2
        $rows.F0 | Select-Object -Unique | Should -HaveCount 3
        (Invoke-InjectionStudy @study -Count 100000 -ThreadCount 1 | Select-Object -First 3 | ConvertTo-Csv | ConvertFrom-Csv).TwoF | Should -Be $rows.TwoF
    }

    It 'gives -SearchPrior to the search and not to the signals' {
        $row = Invoke-InjectionStudy @study -Count 1 -SearchPrior @{ DeltaF0 = 3e-5, 4e-5 }
        $row.BestDeltaF0 | Should -BeGreaterOrEqual 3e-5
        $row.DeltaF0 | Should -BeLessThan 1e-5
    }

    It 'explains a missing amplitude, an unknown prior and a setting of another search' {
        { Invoke-InjectionStudy -F0 30 -Alpha 1 -Delta 0 } | Should -Throw 'H0 is not given*'
        { Invoke-InjectionStudy @study -SearchPrior @{ Freq = 30 } } | Should -Throw "SearchPrior has 'Freq'*"
        { Invoke-InjectionStudy @study -Walkers 10 } | Should -Throw 'Walkers has no effect on -Search Grid*'
    }
}

Describe 'Long work' {
    It '<_> shows progress and stops when asked' -ForEach @(
        '$data | Invoke-GlitchMcmc -Start Prior -Walkers 100 -BurnIn 30000 -Temperatures 20'
        '$data | Invoke-GlitchGrid -Steps 400, 400, 100, 1000'
        'Invoke-InjectionStudy -F0 30 -Alpha 1 -Delta 0 -H0 1e-23 -Count 100000'
    ) {
        $shell = [powershell]::Create().AddScript("param(`$Manifest, `$data) Import-Module `$Manifest; $_").AddArgument($Manifest).AddArgument($data)
        try {
            $running = $shell.BeginInvoke()
            while (-not $running.IsCompleted -and -not $shell.Streams.Progress.Count) { Start-Sleep -Milliseconds 20 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be 'Stopped'
            $shell.Streams.Error | Should -HaveCount 0
            $shell.Streams.Progress[0].Activity | Should -BeLike 'Invoke-*'
        }
        finally {
            $shell.Dispose()
        }
    }

    It 'resumes from a checkpoint with the seed that it drew, and removes the file' {
        Push-Location -LiteralPath (New-AwkwardFolder)
        try {
            $search = @{ Data = $data; Walkers = 20; BurnIn = 10; Steps = 10; Start = 'Prior'; Checkpoint = 'state.bin' }
            { Invoke-GlitchMcmc @search -OutVariable global:interrupted | ForEach-Object { throw 'Interrupted' } } | Should -Throw 'Interrupted'
            Test-Path -LiteralPath state.bin | Should -BeTrue
            (Invoke-GlitchMcmc @search).TwoF | Should -Be $global:interrupted[0].TwoF
            Test-Path -LiteralPath state.bin | Should -BeFalse
        }
        finally {
            Pop-Location
            Remove-Variable interrupted -Scope Global
        }
    }
}

Describe 'Views' {
    It 'shows <_> within 80 columns, with no digit of a small value lost' -ForEach @(
        '$mcmc', '$mcmc.Best', '$mcmc.Summary', '$mcmc.Space', '$mcmc.Samples[0, 1]', '$mcmc | Format-Table', '$mcmc | Get-FStatistic'
        '$data | Invoke-GlitchGrid -Steps 4', '($data | Invoke-GlitchGrid -Steps 4).Top', '$data | Get-SlidingWindow -Window 3d'
    ) {
        $code = $_
        $text = Use-Culture de-DE { Invoke-Expression $code | Out-String -Width 200 }
        $text | Should -Match '(29\.9999|30\.0000)\d{3}'
        ($text -split '\r?\n').TrimEnd().Where({ $_.Length -gt 80 }) | Should -BeNullOrEmpty
    }
}
