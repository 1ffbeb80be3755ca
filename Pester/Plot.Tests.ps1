BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $data = New-TestData
    $rows = foreach ($size in 1e-7, 1e-6, 1e-5) { foreach ($i in 1..3) { [pscustomobject]@{ Size = $size; LnB = $size * 1e6 + $i / 4; Search = "search $($i % 2)" } } }

    # The text of the figure of some objects.
    function Get-FigureText($Objects, $Arguments = @{}) {
        $file = $Objects | Export-SearchPlot (Join-Path (New-AwkwardFolder) 'figure.svg') @Arguments
        ([xml] [IO.File]::ReadAllText($file.FullName)).GetElementsByTagName('text').InnerText
    }
}

Describe 'Export-SearchPlot' {
    It 'writes <Name> to a relative path in an awkward folder' -ForEach @(
        @{ Name = 'a.png'; Start = 'PNG' }, @{ Name = 'a [1].SVG'; Start = '?xm' }, @{ Name = 'a.pdf'; Start = 'PDF' }
    ) {
        Push-Location -LiteralPath ($folder = New-AwkwardFolder)
        try { $file = $data | Export-SearchPlot $Name } finally { Pop-Location }

        [IO.Directory]::GetFiles($folder) | Should -Be $file.FullName
        -join [char[]] [IO.File]::ReadAllBytes($file.FullName)[1..3] | Should -Be $Start
    }

    It 'needs -Force to overwrite and writes nothing under -WhatIf' {
        $path = Join-Path $TestDrive 'kept.png'
        $data | Export-SearchPlot $path -WhatIf
        $path | Should -Not -Exist

        Set-Content $path 'mine'
        { $data | Export-SearchPlot $path } | Should -Throw '*-Force*'
        { $data | Export-SearchPlot $path -Force -Kind Corner } | Should -Throw '*Use -Kind Spectrogram*'
        Get-Content $path | Should -Be 'mine'

        ($data | Export-SearchPlot $path -Force).Length | Should -BeGreaterThan 10000
    }

    It 'marks the simulated signal, another one, or none' {
        Get-FigureText $data | Should -Contain 'Either side of the true signal'
        Get-FigureText $data @{ HideSignal = $true } | Should -Not -Contain 'Either side of the true signal'
        Get-FigureText (New-TestData @{ GlitchTime = $null; DeltaF0 = $null } | Get-FStatistic) @{ Kind = 'Cumulative'; Signal = @{ F0 = 30 } } | Should -Contain 'Fitted signal ± 1σ'
    }

    It 'draws the natural figure of <Case>' -ForEach @(
        @{ Case = 'an MCMC search'; Run = { $data | Invoke-GlitchMcmc -Steps 100 -BurnIn 50 -Seed 1 }; Text = '1σ quantiles', 'True value', 'tᵍ (days)' }
        @{ Case = 'a glitch grid'; Run = { $data | Invoke-GlitchGrid -Steps 6 }; Text = 'δf (µHz)', '2ℱ' }
        @{ Case = 'a standard grid'; Run = { $data | Invoke-GlitchGrid -GlitchCount 0 }; Text = 'Before the glitch', 'After the glitch', 'Loudest' }
        @{ Case = 'a sliding window'; Run = { $data | Get-SlidingWindow -Window 2d }; Text = 'True signal', 'f − 30 Hz (µHz)' }
        @{ Case = 'a Bayes factor'; Run = { $data | Get-BayesFactor -TemplateCount 10 }; Text = 'Without the jumps', 'Cumulative 2ℱ' }
    ) {
        $shown = Get-FigureText (& $Run 3> $null)

        $Text | ForEach-Object { $shown | Should -Contain $_ }
    }

    It 'marks further templates on a map' {
        $grid = $data | Invoke-GlitchGrid -GlitchCount 0 3> $null

        $text = Get-FigureText $grid @{ Mark = @{ Name = 'Radio'; F0 = 30.000002; F1 = -1e-10 }, $grid.Top[1], @{ Name = 'Far'; F0 = 31 } }

        'Radio', 'Mark 2', 'Outside the map: Far.' | ForEach-Object { $text | Should -Contain $_ }
    }

    It 'draws rows in groups with labels and a title' {
        $text = Get-FigureText $rows @{ X = 'size'; Y = 'LnB'; GroupBy = 'Search'; LogX = $true; Summary = 'Median'; XLabel = 'δf (Hz)'; MarkX = 1.85e-6; Title = '<b> & $x' }

        'δf (Hz)', 'LnB', 'search 0', 'search 1', '10⁻⁶', '<b> & $x', 'Median and 5 to 95 % range.' | ForEach-Object { $text | Should -Contain $_ }
        Get-FigureText $rows @{ X = 'Size'; Y = 'LnB'; HideNotes = $true } | Should -Not -Contain 'Mean and standard deviation.'
    }

    It 'draws the same from tables, and from a CSV file under de-DE' {
        $arguments = @{ X = 'Size'; Y = 'LnB'; LogX = $true }
        $plain = Get-FigureText $rows $arguments

        Get-FigureText ($rows | ForEach-Object { @{ size = $_.Size; lnb = $_.LnB } }) $arguments | Should -Be $plain
        Use-Culture de-DE { Get-FigureText ($rows | ConvertTo-Csv -UseCulture | ConvertFrom-Csv -UseCulture) $arguments } | Should -Be $plain
    }

    It 'refuses <Case> and leaves no file' -ForEach @(
        @{ Case = 'an unknown format'; Draw = { $data | Export-SearchPlot "$folder/a.jpg" }; Message = '*.png, .svg or .pdf*' }
        @{ Case = 'two results'; Draw = { $data, $data | Export-SearchPlot "$folder/a.png" }; Message = '*ForEach-Object*' }
        @{ Case = 'an empty pipeline'; Draw = { @() | Export-SearchPlot "$folder/a.png" }; Message = 'Nothing was piped in*' }
        @{ Case = 'rows without columns'; Draw = { $rows | Export-SearchPlot "$folder/a.png" }; Message = '*-X and -Y*' }
        @{ Case = 'a missing column'; Draw = { $rows | Export-SearchPlot "$folder/a.png" -X Size -Y B }; Message = '*Size, LnB, Search*' }
        @{ Case = 'a column of text'; Draw = { $rows | Export-SearchPlot "$folder/a.png" -X Search -Y LnB }; Message = "X is the column 'Search'*" }
        @{ Case = 'marks without a map'; Draw = { $data | Export-SearchPlot "$folder/a.png" -Mark $data.Signal }; Message = '*-Kind Map*' }
    ) {
        $folder = New-AwkwardFolder
        $Draw | Should -Throw $Message
        [IO.Directory]::GetFiles($folder) | Should -BeNullOrEmpty
    }
}
