BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $otherMathNet = Join-Path $env:GLITCHSEARCH_PACKAGES 'mathnet.numerics/4.15.0/lib/netstandard2.0/MathNet.Numerics.dll'
}

Describe 'The module' {
    It 'exports exactly the cmdlets that it lists and holds' {
        $held = (Get-Command New-Prior).ImplementingType.Assembly.GetExportedTypes().ForEach({ $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) })
        $names = $held.ForEach({ "$($_.VerbName)-$($_.NounName)" }) | Sort-Object
        (Import-PowerShellDataFile -LiteralPath $Manifest).CmdletsToExport | Sort-Object | Should -Be $names
        (Get-Command -Module GlitchSearch).Name | Sort-Object | Should -Be $names
    }

    It 'has the version of its assemblies' {
        (Get-Module GlitchSearch).Version.ToString() | Should -Be ([GlitchSearch.InputException].Assembly.GetName().Version.ToString(3))
    }

    It 'keeps its own MathNet when another version is loaded <_>' -ForEach 'before', 'after' {
        Invoke-NewProcess -Arguments $Manifest, $otherMathNet, $_ {
            param($Manifest, $Other, $When)
            $ErrorActionPreference = 'Stop'
            if ($When -eq 'before') { Add-Type -LiteralPath $Other }
            Import-Module $Manifest
            (New-Prior -Normal 0, 1).Quantile(0.975).ToString('F2', [cultureinfo]::InvariantCulture)
            if ($When -eq 'after') { Add-Type -LiteralPath $Other }
            [MathNet.Numerics.SpecialFunctions].Assembly.GetName().Version.Major
            [AppDomain]::CurrentDomain.GetAssemblies().GetName().Where({ $_.Name -eq 'MathNet.Numerics' }).Version.Major | Sort-Object
        } | Should -Be '1.96', '4', '4', '5'
    }

    It 'offers its types at once, loads no library until it is needed, and can be imported again' {
        Invoke-NewProcess -Arguments $Manifest {
            param($Manifest)
            $ErrorActionPreference = 'Stop'
            Import-Module $Manifest
            [GlitchSearch.Astronomy.GpsTime]::FromUtc('1980-01-07')
            $data = New-SimulatedData -F0 30 -Alpha 1 -Delta 0 -H0 1e-23 -Duration 1d
            @([AppDomain]::CurrentDomain.GetAssemblies().GetName().Name -match 'Skia|ScottPlot|PureHDF|CsvHelper').Count
            Import-Module $Manifest -Force
            ($data | Get-FStatistic).SegmentTwoF.Count
            Remove-Module GlitchSearch
            Import-Module $Manifest
            ($data | Get-FStatistic -Segments 2).SegmentTwoF.Count
        } | Should -Be '86400', '0', '1', '2'
    }

    It 'gives lists that a script can index' {
        $data = New-TestData @{ Detector = 'H1', 'L1'; GlitchTime = '3d', '5d'; DeltaF0 = 0, 1e-5; DeltaF1 = 0, -1e-13 }
        $data.Series[1].Detector, $data.Signal.Spins[1], $data.Signal.Glitches[1].Jumps[1] | Should -Be 'L1', -1e-10, -1e-13
    }

    It 'shares data between runspaces that run side by side' {
        $data = New-TestData
        $parallel = 1..4 | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:Manifest
            ($using:data | Get-FStatistic -Segments $_).TwoF
        }
        $parallel | Sort-Object | Should -Be (1..4 | ForEach-Object { ($data | Get-FStatistic -Segments $_).TwoF } | Sort-Object)
    }
}
