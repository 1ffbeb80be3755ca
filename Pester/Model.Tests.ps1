BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $short = @{ Duration = '4d'; GlitchTime = '2d'; DeltaF0 = 2e-5; H0 = 3e-23 }
    $orbit = @{ OrbitAsini = 0.02; OrbitPeriod = '3d'; OrbitTp = '1d'; OrbitEccentricity = 0.2; OrbitArgp = '30deg' }
    $recovery = @{ DecayF0 = '20uHz'; DecayTime = '12h'; DeltaPhi = '90deg' }
    $window = @{ TransientWindow = 'Exponential'; TransientStart = '6h'; TransientDuration = '3d' }
    $plain = New-TestData $short
    $full = New-TestData ($short + $orbit + $recovery + $window)
    $quick = @{ Walkers = 20; BurnIn = 20; Steps = 20; Temperatures = 1; Seed = 1 }
    $star = @{ F0 = 30; F1 = -1e-10; Alpha = 1.46; Delta = 0.38 }

    function Get-Space($Data, $Arguments) { ($Data | Get-TemplateCount @Arguments).Space }

    function Get-Candidate($Row) { (Get-Space $plain @{ Candidate = $Row }).Candidate }

    function Invoke-ReportScript($Result) {
        $html = [IO.File]::ReadAllText(($Result | Export-SearchReport "$TestDrive/model.html" -FigureCount 0 -Force).FullName)
        & ([scriptblock]::Create([Net.WebUtility]::HtmlDecode([regex]::Match($html, '(?s)<code>(.*?)</code>').Groups[1].Value)))
    }
}

Describe 'A template with an orbit, a recovery and a window' {
    It 'is read in the units of each parameter' {
        $signal = $full.Signal
        $signal.OrbitAsini, $signal.OrbitPeriod, $signal.OrbitTp, $signal.OrbitEccentricity | Should -Be 0.02, 259200, 1000086400, 0.2
        $signal.DecayF0[0], $signal.DecayTime[0], $signal.DeltaPhi[0] | Should -Be 2e-5, 43200, ([Math]::PI / 2)
        "$($signal.TransientWindow)", $signal.TransientStart, $signal.TransientDuration | Should -Be 'Exponential', 1000021600, 259200
    }

    It 'is simulated as predicted, and loses 2F without its <Part>' -ForEach @(
        @{ Part = 'orbit'; Without = @{ OrbitAsini = 0 } }
        @{ Part = 'recovery'; Without = @{ DecayF0 = @() } }
        @{ Part = 'window'; Without = @{ TransientStart = @() } }
    ) {
        $predicted = $full | Get-PredictedFStatistic
        $matched = ($full | Get-FStatistic).TwoF
        [Math]::Abs($matched - $predicted.TwoF) | Should -BeLessThan (4 * $predicted.StandardDeviation)
        ($full | Get-FStatistic @Without).TwoF | Should -BeLessThan $matched
    }

    It 'is given again by its Origin' {
        (Invoke-Expression $full.Origin).Fingerprint | Should -Be $full.Fingerprint
    }

    It 'survives <Way>' -ForEach @(
        @{ Way = 'JSON'; Copy = { $full.Signal | ConvertTo-Json -Depth 5 | ConvertFrom-Json } }
        @{ Way = 'Clixml'; Copy = { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($full.Signal, 2)) } }
        @{ Way = 'a summary in CSV'; Copy = { $full | Get-FStatistic | ConvertTo-SearchSummary | ConvertTo-Csv | ConvertFrom-Csv } }
    ) {
        $template = ($plain | Get-FStatistic -Candidate (& $Copy)).Template
        foreach ($name in @($orbit.Keys) + @($recovery.Keys) + @($window.Keys) + 'F0', 'GlitchTime') {
            $template.$name | Should -Be $full.Signal.$name -Because $name
        }
    }

    It 'takes the ascending node for the periapsis' {
        $template = ($full | Get-FStatistic -OrbitTasc $full.Signal.OrbitTasc).Template
        [Math]::Abs($template.OrbitTp - $full.Signal.OrbitTp) | Should -BeLessThan 1e-6
    }

    It 'gives each glitch its own recovery, or several' {
        $two = ($plain | Get-FStatistic -GlitchTime 1d, 2d -DeltaF0 0, 2e-5 -DecayF0 0, 1e-6 -DecayTime 0, 1d).Template
        $two.Glitches.ForEach({ $_.Decays.Count }) | Should -Be 0, 1
        $result = $plain | Get-FStatistic -DecayF0 1e-6 -DecayTime 1d -HigherOrder @{ DecayF0b = 2e-6; DecayTimeb = '3d' }
        (Invoke-ReportScript $result).Template.Glitches[0].Decays.Time | Should -Be 86400, 259200
    }

    It 'keeps the phase and the recovery of a glitch before the data' {
        $candidate = $star + @{ H0 = 3e-23; ReferenceTime = 1e9; GlitchTime = 1e9 - 40000; DeltaF0 = 1e-5; DecayF0 = 2e-5; DecayTime = '1d' }
        $later = New-SimulatedData -Candidate $candidate -Duration 2d -Seed 1
        $later.Signal.Glitches.Count, $later.Signal.OngoingDecays.Count | Should -Be 0, 1
        (Invoke-Expression $later.Origin).Fingerprint | Should -Be $later.Fingerprint
    }

    It 'is shown within 80 columns' {
        $text = $full.Signal | Out-String -Width 200 -Stream
        'OrbitPeriod', 'DecayTime', 'TransientWindow' | ForEach-Object { "$text" | Should -Match $_ }
        ($text | Measure-Object Length -Maximum).Maximum | Should -BeLessOrEqual 80
    }

    It 'slides over the size of the orbit' {
        $map = $full | Get-SlidingWindow -Window 3d -Parameter OrbitAsini -Range 0, 0.04 -Points 21
        $map.Track[0].Value | Should -Be 0.02
    }
}

Describe 'A search of the new parameters' {
    It 'reads a value, a range and a prior of each' {
        $space = Get-Space $full @{
            OrbitAsini = 0.01, 0.03; OrbitPeriod = (New-Prior -Normal 3d, '1h'); OrbitTasc = (New-Prior -Normal 1d, '1h')
            DecayF0 = 0, '30uHz'; DecayTime = (New-Prior -LogUniform '6h', 2d); TransientStart = '0d', '1d'
        }
        'OrbitAsini', 'OrbitPeriod', 'OrbitTasc', 'OrbitEccentricity', 'DecayTime', 'TransientStart', 'TransientDuration' |
            ForEach-Object { $space.PriorOf($_, 0, 0).First } | Should -Be 0.01, 259200, 1000086400, 0.2, 21600, 1e9, 259200
    }

    It 'leaves out what an empty list names' {
        $earlier = $full | Get-TemplateCount -DecayF0 0, 1e-5 -DecayTime 1d
        $space = Get-Space $earlier @{ OrbitAsini = @(); TransientStart = @(); DecayF0 = @() }
        $earlier.Space.ModelPriors.Count, $earlier.Space.Glitches[0].ModelPriors.Count | Should -Be 7, 2
        $space.ModelPriors.Count, $space.Glitches[0].ModelPriors.Count, $space.TransientWindow | Should -Be 0, 0, $null
    }

    It 'gives a batch and a study their lines and priors' {
        $submit = @{ Path = "$TestDrive/lines"; Data = $plain; Candidate = $star; NoStart = $true; DecayF0 = 1e-6; DecayTime = '1d', '2d' }
        (Submit-GlitchBatch @submit -KnownLine 60).UnitCount | Should -Be 1
        { Submit-GlitchBatch @submit -KnownLine 61 } | Should -Throw '*holds a different batch*'
        { Invoke-InjectionStudy @star -H0 1e-23 -KnownLine 60 } | Should -Throw 'KnownLine has no effect on -Search Mcmc*'
    }

    It 'finds the orbit, and gives a script that repeats it' {
        $result = $full | Invoke-GlitchGrid -F0 30 -F1 -1e-10 -GlitchTime 2d -DeltaF0 2e-5 -DecayF0 2e-5 -DecayTime 12h -OrbitAsini 0.01, 0.03 -Steps 11
        [Math]::Abs($result.Best.OrbitAsini - 0.02) | Should -BeLessThan 1e-9
        (Invoke-ReportScript $result).TwoF | Should -Be $result.TwoF
        ($result | Get-TemplateCount).Space.PriorOf('OrbitAsini', 0, 0).Maximum | Should -Be 0.03
    }

    It 'gives a script that repeats a transient search' {
        $result = $full | Invoke-TransientSearch -F0 29.999999, 30.000001 -Step 12h -OffSourceCount 8
        $again = Invoke-ReportScript $result
        $again.TwoF, $again.LnBtSG, $again.FalseAlarmProbability | Should -Be $result.TwoF, $result.LnBtSG, $result.FalseAlarmProbability
    }

    It 'draws them in a study' {
        $rows = Invoke-InjectionStudy @star @short -OrbitAsini 0.01, 0.02 -OrbitPeriod 3d -OrbitTasc 1d -DecayF0 1e-6 -DecayTime 1d, 2d -DeltaPhi 1 `
            -Search Grid -Steps 2 -SearchPrior @{ OrbitAsini = 0.01, 0.02 } -Count 2 -Seed 1
        $rows.OrbitAsini | Select-Object -Unique | Should -HaveCount 2
        $rows.DecayTime | Should -BeGreaterThan 86400
        $rows.BestOrbitAsini | Should -BeIn 0.01, 0.02
    }
}

Describe 'Segments with glitches' {
    It 'cut a template into <Parts> with <Arguments>' -ForEach @(
        @{ Arguments = '-Segments 3'; Parts = 3 }
        @{ Arguments = '-Segments 3 -KeepGlitches'; Parts = 4 }
        @{ Arguments = '-Segments 3 -DeltaF0 2e-5'; Parts = 4 }
    ) {
        $result = Invoke-Expression "`$plain | Get-FStatistic $Arguments"
        $result.Segments, $result.SegmentTwoF.Count | Should -Be 3, $Parts
        ($result | Get-FStatistic).TwoF, (Invoke-ReportScript $result).TwoF | Should -Be $result.TwoF, $result.TwoF
    }

    It 'are searched together, and passed on together' {
        $result = $plain | Invoke-GlitchGrid -Segments 3 -DeltaF0 0, 4e-5 -F0 30 -F1 -1e-10 -Steps 5
        $result.Space.Segments, $result.GlitchCount, $result.Best.DeltaF0[0] | Should -Be 3, 1, 2e-5
        $next = Get-Space $result @{ Segments = 2 }
        $next.Segments, $next.Glitches.Count | Should -Be 2, 1
        (Get-Space $plain @{ Segments = 3 }).Glitches.Count | Should -Be 0
    }
}

Describe '-UsePosterior' {
    BeforeAll { $first = $plain | Invoke-GlitchMcmc -TemplateCount 10 @quick }

    It 'hands on the posterior with its correlations and its glitch' {
        $next = $first | Invoke-GlitchMcmc -UsePosterior -Segments 3 -F1 -1e-10 @quick
        "$($next.Space.Spins[0].Kind)", $next.Space.Spins[1].IsFixed, $next.GlitchCount, $next.Space.Segments | Should -Be 'Normal', $true, 1, 3
        $next.Space.Correlations.Parameters.Name | Should -Contain 'DeltaF0'

        $data = $first
        (Invoke-ReportScript $next).TwoF | Should -Be $next.TwoF
    }

    It 'says what it needs' {
        { $plain | Invoke-GlitchGrid -UsePosterior } | Should -Throw 'UsePosterior needs a posterior*'
        { $first | Invoke-GlitchGrid -UsePosterior -TemplateCount 5 } | Should -Throw 'UsePosterior sets the spins*'
    }
}

Describe 'A candidate on its way to a search' {
    It 'keeps the errors of a row, with their units' {
        $errors = (Get-Candidate ($star + @{ F0_err = '1uHz'; Alpha_err = '1deg'; GlitchTime = '2d'; DeltaF0 = 1e-5; GlitchTime_err = '1h' })).Uncertainties
        $errors['F0'], $errors['Alpha'], $errors['GlitchTime_1'] | Should -Be 1e-6, ([Math]::PI / 180), 3600
    }

    It 'keeps errors under the other names that files use' {
        $errors = (Get-Candidate ($star + @{ sigma_F0 = 1e-6; 'Delta_error (arcmin)' = 60 })).Uncertainties
        $errors['F0'], [Math]::Round($errors['Delta'] * 180 / [Math]::PI, 12) | Should -Be 1e-6, 1
    }

    It 'keeps the errors, glitches, orbit and warnings of a file, <Way>' -ForEach @(
        @{ Way = 'as it is'; Copy = { $args[0] } }
        @{ Way = 'through JSON'; Copy = { $args[0] | ConvertTo-Json -Depth 5 | ConvertFrom-Json } }
    ) {
        Set-Content "$TestDrive/list.csv" @(
            'F0,F0_err,F1,Alpha,Delta,ReferenceTime,GlitchTime,DeltaF0,DeltaF0_err,OrbitAsini,OrbitPeriod,OrbitTp,spin_odd'
            '30,1e-6,-1e-10,1.46,0.38,1000000000,1000100000,1e-5,2e-6,0.02,259200,1000000000,1')
        $read = Import-Candidate "$TestDrive/list.csv"
        $read.Warnings.Count | Should -Be 1
        $kept = Get-Candidate (& $Copy $read)
        $kept.Uncertainties['F0'], $kept.Uncertainties['DeltaF0_1'], $kept.GlitchTime[0], $kept.OrbitAsini | Should -Be 1e-6, 2e-6, 1000100000, 0.02
        $kept.Warnings | Should -Be $read.Warnings
    }

    It 'takes errors that -Candidate gives for all that are piped' {
        $piped = [GlitchSearch.Signals.Candidate]::From($plain.Signal, 'a')
        ($piped | Get-TemplateCount -Data $plain -Candidate @{ F0_err = 1e-5 }).Space.Candidate.Uncertainties['F0'] | Should -Be 1e-5
    }

    It 'learns nothing of a simulated glitch or window' {
        $candidate = (Get-Space $full @{ Candidate = @{ F0 = 30 } }).Candidate
        $candidate.GlitchCount, $candidate.Transient, $candidate.OrbitAsini | Should -Be 0, $null, 0.02
    }

    It 'reaches a follow-up with no default filled in, and with its lines' {
        $lines = 31, @{ Frequency = 7; Kind = 'Comb'; LastHarmonic = 9; Detector = 'H1' }
        $result = $plain | Invoke-GlitchFollowUp -Candidate ($star + @{ F0_err = 1e-6 }) -MaxGlitchCount 1 -OffSourceCount 4 -KnownLine $lines -Seed 1
        $request = $result.Request
        $request.Spins.Count + $request.GlitchTime.Count + $request.Jumps.Count + $request.ModelPriors.Count | Should -Be 0
        $request.Alpha, $request.GlitchCount, $request.Segments, $request.ReferenceTime | Should -Be $null, $null, $null, $null

        $again = Invoke-ReportScript $result
        $again.TwoF, $again.Candidate.Uncertainties['F0'] | Should -Be $result.TwoF, 1e-6
        $again.Settings.KnownLines.ForEach({ "$_" }) | Should -Be 'line at 31 Hz', 'comb of 7 Hz in H1'
    }
}

Describe 'Bad input' {
    It 'is explained by <Cmdlet> for <Arguments>' -ForEach $(foreach ($cmdlet in 'Get-FStatistic', 'New-SimulatedData -H0 1e-23', 'Invoke-GlitchGrid') {
            $circle = '-OrbitAsini 0.01 -OrbitPeriod 3d -OrbitTp 1d'
            @(
                @{ Arguments = '-OrbitAsini 1 -OrbitPeriod 3d'; Message = 'OrbitTp is not given*' }
                @{ Arguments = '-OrbitEccentricity 0.1'; Message = 'OrbitAsini is not given*' }
                @{ Arguments = "$circle -OrbitEccentricity 1"; Message = 'OrbitEccentricity is 1*0.9*' }
                @{ Arguments = "$circle -OrbitTasc 2d"; Message = 'OrbitTp and OrbitTasc both*' }
                @{ Arguments = '-OrbitAsini 2 -OrbitPeriod 10 -OrbitTp 1d'; Message = '*speed of light*' }
                @{ Arguments = '-OrbitAsini 0.01 -OrbitPeriod 3d -OrbitTp 55819'; Message = 'OrbitTp*an MJD*' }
                @{ Arguments = '-GlitchTime 2d -DecayF0 1e-6 -DecayTime -5d'; Message = 'DecayTime is -432000*above zero*' }
                @{ Arguments = '-GlitchTime 2d -DecayF0 1e-6'; Message = 'DecayTime is not given*' }
                @{ Arguments = '-TransientStart 9d -TransientDuration 1d'; Message = '*window*outside the data*' }
                @{ Arguments = '-TransientWindow Exponential'; Message = 'TransientStart is not given*' }
            ).ForEach({ $_ + @{ Cmdlet = $cmdlet } })
        }) {
        { Invoke-Expression "`$plain | $Cmdlet @star $Arguments" } | Should -Throw $Message -ErrorId 'InvalidInput,*'
    }

    It 'is explained for a row with <Name>' -ForEach @(
        @{ Name = 'asini'; Value = 1; Message = '*Call it OrbitAsini*' }
        @{ Name = 'F0_err'; Value = -1; Message = 'F0_err is -1*' }
        @{ Name = 'TransientWindow'; Value = 'Gaussian'; Message = '*Rectangular or Exponential*' }
    ) {
        { Get-Candidate ($star + @{ $Name = $Value }) } | Should -Throw $Message
    }
}
