BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    Push-Location $TestDrive
    & "$PSScriptRoot/ExampleFiles/KnownPulsar.ps1"
    $noise = Import-Heterodyned heterodyned/*.txt -Candidate pulsar.par
    $signal = $noise | New-SimulatedData -H0 2e-24 -CosIota 0.3 -Psi 0.4 -Phi0 1

    function Assert-Truth($Result, $Name, $Truth) {
        $row = $Result.Summary | Where-Object Name -EQ $Name
        [math]::Abs($row.Median - $Truth) | Should -BeLessThan (3.5 * $row.StandardDeviation)
    }
}

AfterAll { Pop-Location }

Describe 'Import-Heterodyned' {
    It 'takes the star as a path or an object, and files from the pipeline' {
        (Get-ChildItem heterodyned/*.txt | Import-Heterodyned -Candidate (Import-Candidate pulsar.par)).Fingerprint | Should -Be $noise.Fingerprint
        $noise.Detectors | Should -Be 'H1', 'L1'
        $noise | Out-String | Should -Match 'J0123\+3456, searchable to 0.00417 Hz'
    }

    It 'records a command that gives the same data' {
        $part = Import-Heterodyned heterodyned/fine-L1.txt -Candidate (Import-Candidate pulsar.par) -Detector L1 -EndTime 1000086400
        $part.Duration | Should -BeLessThan 90000
        (& ([scriptblock]::Create($part.Origin))).Fingerprint | Should -Be $part.Fingerprint
    }

    It 'says what is missing' {
        { Import-Heterodyned heterodyned/*.txt } | Should -Throw '*par file as Candidate*'
        { Import-Heterodyned heterodyned/*.txt -Candidate (@{ F0 = 1 }, @{ F0 = 2 }) } | Should -Throw '*several stars*'
        { Import-Heterodyned heterodyned/*.txt -Candidate @{ F0 = 100 } } | Should -Throw '*Alpha*'
    }

    It 'gives data that searches take without a candidate, within its band' {
        $data = $noise | New-SimulatedData -H0 3e-24 -GlitchTime 1d -DeltaF0 3e-5
        ($data | Invoke-GlitchMcmc -F1 -2e-11 -Seed 1).Best.DeltaF0[0] | Should -BeGreaterThan 2.8e-5
        ($noise | Get-FStatistic).Template.F0 | Should -Be 100.5
        { $noise | Invoke-GlitchGrid -F0 100.49, 100.51 -GlitchCount 0 } | Should -Throw '*F0 from 100.495833 to 100.504167 Hz*'
    }

    It 'is refused by a follow-up whose jumps leave its band' {
        { $noise | Invoke-GlitchFollowUp -DeltaF0 0, 0.02 -ErrorAction Stop } | Should -Throw '*within 0.00417 Hz*'
    }

    It 'goes into a batch' {
        $null = $signal | Submit-GlitchBatch batch -Seed 1
        $result = Receive-GlitchBatch batch
        $result.Verdict | Should -Be Smooth
        $result.Data.Heterodyne.Candidate.Name | Should -Be 'J0123+3456'
    }

    It 'comes back whole from a trimmed result file' {
        $signal | Get-AmplitudePosterior | Export-SearchResult trimmed.h5 -Trim
        $read = Import-SearchResult trimmed.h5
        $read.Data.Fingerprint | Should -Be $signal.Fingerprint
        ($read | Get-AmplitudePosterior).UpperLimit | Should -Be $read.UpperLimit
    }
}

Describe 'Get-AmplitudePosterior' {
    It 'finds the amplitudes of the data''s signal' {
        $result = $signal | Get-AmplitudePosterior
        $result.Summary.Name | Should -Be 'H0', 'CosIota', 'Psi', 'Phi0'
        $truth = @{ H0 = 2e-24; CosIota = 0.3; Psi = 0.4; Phi0 = 1 }
        $truth.Keys | ForEach-Object { Assert-Truth $result $_ $truth[$_] }
        $result.LnOdds | Should -BeGreaterThan 100
        $result.Ellipticity | Should -BeNullOrEmpty
    }

    It 'takes priors, and distances with units or from the par file' {
        $result = $noise | Get-AmplitudePosterior -H0 0, 1e-23 -CosIota 1 -Psi '10deg', '20deg' -Distance 500pc
        $result.CosIota | Should -Be 1
        $result.Summary[2].Lower90 | Should -BeGreaterThan 0.1745
        $result.LnOdds | Should -BeLessThan 0
        $result.SpinDownRatio | Should -Be ($result.UpperLimit / $result.SpinDownLimit)
        (Import-Heterodyned heterodyned/L1.hdf5 | Get-AmplitudePosterior).SpinDownLimit / $result.SpinDownLimit - 1 | Should -BeLessThan 1e-5
        { $noise | Get-AmplitudePosterior -Distance 2km } | Should -Throw '*Distance*kpc*'
    }

    It 'has a corner plot, and a report whose script gives it again' {
        $result = $signal | Get-AmplitudePosterior -Psi (New-Prior -Normal 0.4, 0.1) -Distance 1
        $result | Export-SearchPlot corner.svg -Parameter H0, Cos* | Should -Exist
        $page = Get-Content -Raw ($result | Export-SearchReport amplitudes.html)
        $page | Should -Match 'Limit on the ellipticity'
        $script = [Net.WebUtility]::HtmlDecode([regex]::Match($page, '(?s)<code>(.*?)</code>').Groups[1].Value)
        (& ([scriptblock]::Create($script))).UpperLimit | Should -Be $result.UpperLimit
    }

    It 'integrates over a search unless the template is changed' {
        $search = $signal | Invoke-GlitchMcmc -GlitchCount 0 -Seed 1 -Walkers 20
        $result = $search | Get-AmplitudePosterior
        $result.Space | Should -Not -BeNullOrEmpty
        Assert-Truth $result H0 2e-24
        $atBest = $search | Get-AmplitudePosterior -Candidate $search.Best
        $atBest.Space | Should -BeNullOrEmpty
        $atBest.LnOdds - $result.LnOdds | Should -BeGreaterThan 5
    }
}
