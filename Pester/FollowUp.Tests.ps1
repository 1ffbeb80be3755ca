BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData @{ Duration = '6d'; GlitchTime = '3d'; DeltaF0 = 2e-5; H0 = 2e-23 }
    $quick = @{ OffSourceCount = 0; Seed = 1 }
    $usual = $data | Invoke-GlitchFollowUp @quick
    $own = $data | Invoke-GlitchFollowUp @quick -Priors @{ glitchrate = 3.5; LargestJump = '2e-4'; SpinDownNoise = 0 } -TimingNoise 1e-11, 1e-9 -Trials 1e12 -WeakestTwoF 500

    function Get-Odds($Result) { ($Result.Checks | Where-Object Name -EQ 'Gaussian noise').Value }
}

Describe 'The priors and trials of a follow-up' {
    It 'takes them, keeps the other defaults, and says what it counted' {
        $priors = $own.Settings.Priors

        $priors.GlitchRate, $priors.LargestJump, $priors.SpinUpProbability | Should -Be 3.5, 2e-4, $usual.Settings.Priors.SpinUpProbability
        $priors.TimingNoise | Should -Be 1e-11, 1e-9
        $own.Verdict, $own.SpinDownNoise | Should -Be 'Glitch', 0
        $own.TimingNoiseInterval[0] | Should -BeGreaterOrEqual 1e-11
        $own.TimingNoiseInterval[1] | Should -BeLessOrEqual 1e-9
        $own.WeakestTwoF | Should -BeLessOrEqual 500
        "$($own.Reasons)" | Should -BeLike '*counts the 1e12 templates*DeltaF0 up to 2e-4 Hz*'
    }

    It 'lowers the odds of a glitch with the rate' {
        $rare = $data | Invoke-GlitchFollowUp @quick -Priors @{ GlitchRate = 1e-3 }

        (Get-Odds $usual) - (Get-Odds $rare) | Should -BeGreaterThan 6.5
        (Get-Odds $usual) - (Get-Odds $rare) | Should -BeLessThan 7.1
    }

    It 'takes the priors of a result, of which -TimingNoise replaces its own' {
        $again = $data | Invoke-GlitchFollowUp @quick -Priors $own.Settings.Priors -TimingNoise 0

        $again.Settings.Priors.GlitchRate, $again.TimingNoise | Should -Be 3.5, 0
        $own.Settings.Priors.TimingNoise | Should -Be 1e-11, 1e-9
    }

    It 'stores them with what it measured' {
        $back = $own | Export-SearchResult (Join-Path $TestDrive 'own.h5') | Import-SearchResult

        $back.Settings.Priors.Equals($own.Settings.Priors) | Should -BeTrue
        $back.Settings.Trials, $back.Settings.WeakestTwoF | Should -Be 1e12, 500
        foreach ($name in 'TimingNoise', 'TimingNoiseInterval', 'SpinDownNoise', 'TrackTwoF', 'SmallestGlitch', 'H0', 'H0Error', 'WeakestTwoF') {
            $own.$name | Should -Not -BeNullOrEmpty
            $back.$name | Should -Be $own.$name
        }
        $back.Searches[1].Summary.RepeatsPrior | Should -Be $own.Searches[1].Summary.RepeatsPrior
    }

    It 'repeats them in the script of a report' {
        $html = [IO.File]::ReadAllText(($own | Export-SearchReport (Join-Path $TestDrive 'own.html') -FigureCount 0).FullName)
        $code = [Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<code>(.*?)</code>').Groups[1].Value)

        $again = Use-Culture de-DE { & ([scriptblock]::Create($code)) }

        $again.Settings.Priors.Equals($own.Settings.Priors) | Should -BeTrue
        $again.Settings.Trials, $again.Settings.WeakestTwoF | Should -Be 1e12, 500
        $again.Reasons | Should -Be $own.Reasons
    }

    It 'refuses <Case>' -ForEach @(
        @{ Case = 'an unknown prior'; Bad = @{ Priors = @{ Rate = 3 } }; Message = "*Priors has 'Rate'*GlitchRate*" }
        @{ Case = 'priors that are no table'; Bad = @{ Priors = 3 }; Message = '*Priors*no table*GlitchRate*' }
        @{ Case = 'a negative rate'; Bad = @{ Priors = @{ GlitchRate = -1 } }; Message = '*GlitchRate*-1*' }
        @{ Case = 'a rate that is no number'; Bad = @{ Priors = @{ GlitchRate = 'often' } }; Message = '*GlitchRate*often*' }
        @{ Case = 'a rate without a value'; Bad = @{ Priors = @{ GlitchRate = $null } }; Message = '*GlitchRate*' }
        @{ Case = 'a probability in per cent'; Bad = @{ Priors = @{ SpinUpProbability = 80 } }; Message = '*SpinUpProbability*80*' }
        @{ Case = 'negative timing noise'; Bad = @{ TimingNoise = -1e-10 }; Message = '*TimingNoise*' }
        @{ Case = 'a reversed range'; Bad = @{ TimingNoise = 1e-9, 1e-11 }; Message = '*TimingNoise*lower and a higher*' }
        @{ Case = 'a range from zero'; Bad = @{ TimingNoise = 0, 1e-10 }; Message = '*TimingNoise*above zero*' }
        @{ Case = 'three strengths'; Bad = @{ SpinDownNoise = 1e-18, 1e-17, 1e-16 }; Message = '*SpinDownNoise*no range*' }
        @{ Case = 'no trials'; Bad = @{ Trials = 0 }; Message = '*Trials*0*' }
        @{ Case = 'trials that are not a number'; Bad = @{ Trials = [double]::NaN }; Message = '*Trials*NaN*' }
        @{ Case = 'a negative weakest signal'; Bad = @{ WeakestTwoF = -5 }; Message = '*WeakestTwoF*-5*' }
    ) {
        { $data | Invoke-GlitchFollowUp @quick @Bad } | Should -Throw $Message
    }
}

Describe 'A follow-up in a pipeline' {
    It 'hands the spins after its glitch to a search of the next run' {
        $star = @{ F0 = 30; F1 = -1e-10; ReferenceTime = 1e9; H0 = 2e-23; DeltaF0 = 2e-5; GlitchTime = 1e9 + 3 * 86400 }
        $first = New-TestData ($star + @{ Duration = '6d' })
        $nextRun = New-TestData @{ F0 = 30 + 2e-5; ReferenceTime = 1e9; H0 = 2e-23; DeltaF0 = $null; GlitchTime = $null; StartTime = 1e9 + 7 * 86400; Duration = '4d'; Seed = 2 }

        $search = $first | Invoke-GlitchFollowUp @quick -Alpha 1.46 -Delta 0.38 |
            Invoke-GlitchMcmc -UsePosterior -Data $nextRun -Walkers 20 -BurnIn 60 -Steps 60 -Temperatures 2 -Seed 1 -WarningAction Ignore

        $search.Data.Fingerprint, $search.GlitchCount | Should -Be $nextRun.Fingerprint, 0
        $search.TwoF | Should -BeGreaterThan (($nextRun | Get-FStatistic).TwoF - 5)
    }

    It 'says that noise has no posterior to hand on' {
        $noise = $data | Invoke-GlitchFollowUp @quick -Trials 1e300

        $noise.Verdict | Should -Be 'Noise'
        { $noise | Invoke-GlitchMcmc -UsePosterior -Data $data -ErrorAction Stop } | Should -Throw '*needs a posterior*found a signal*'
    }

    It 'names the inverted detector of heterodyned data' {
        $folder = Get-SharedPath 'inputs/one-detector-inverted'
        $files = Get-ChildItem -LiteralPath $folder -Filter 'fine-*.txt'

        $result = Import-Heterodyned -LiteralPath $files.FullName -Candidate (Join-Path $folder 'star.par') | Invoke-GlitchFollowUp @quick -WarningAction Ignore

        $result.Verdict | Should -Be 'Inconclusive'
        $result.Reasons[0] | Should -Match 'is off by -?(2\.9|3|3\.1) radians throughout.*H1 alone gives Smooth.*L1 alone gives Smooth.*V1 alone gives'
        "$($result.Reasons)" | Should -Not -Match 'line at|steady line|slips'
    }
}
