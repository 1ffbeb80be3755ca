BeforeDiscovery {
    . "$PSScriptRoot/Common.ps1"
    $commands = Get-Command -Module GlitchSearch
    $comments = [xml] [IO.File]::ReadAllText("$Root/src/GlitchSearch.PowerShell/bin/Release/net10.0/GlitchSearch.PowerShell.xml")
    $examples = foreach ($command in $commands) {
        $number = 0
        foreach ($example in $comments.SelectNodes("//member[@name='T:$($command.ImplementingType.FullName)']/example")) {
            @{ Name = $command.Name; Number = ++$number; Run = $example.GetAttribute('run') -ne 'false' }
        }
    }
    $pages = (Get-ChildItem -LiteralPath $Root, "$Root/docs" -Filter '*.md').ForEach({ [IO.Path]::GetRelativePath($Root, $_.FullName).Replace('\', '/') })
    $pagesWithCode = $pages.Where({ [IO.File]::ReadAllText("$Root/$_").Contains('```powershell') })
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $fixtures = New-Item -ItemType Directory "$TestDrive/fixtures"
    Push-Location $fixtures
    try {
        Get-ChildItem -LiteralPath "$PSScriptRoot/ExampleFiles" -Filter '*.ps1' | Sort-Object Name | ForEach-Object { & $_.FullName }
    }
    finally {
        Pop-Location
    }

    # Runs code in a fresh copy of the example files, and shows what it gives as a console would. Any error fails the test.
    function Invoke-Example($Code) {
        $folder = Join-Path $TestDrive ([IO.Path]::GetRandomFileName())
        Copy-Item $fixtures $folder -Recurse
        Push-Location $folder
        try {
            $ErrorActionPreference, $WarningPreference = 'Stop', 'SilentlyContinue'
            $script = [scriptblock]::Create($Code.Replace('./GlitchSearch.psd1', '$Manifest'))
            & $script | ForEach-Object { $_.GetType().Name -match '^(Format|Group)' ? $null : ($_ | Out-String) } | Out-Null
        }
        finally {
            Pop-Location
        }
    }
}

Describe 'Get-Help' {
    It 'describes <_> and each of its parameters, with an example' -ForEach $commands.Name {
        $help = Get-Help $_ -Full
        $help.Synopsis | Should -Match '^[A-Z][^\n]+\.$'
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.examples.example.code | Should -Not -BeNullOrEmpty
        $help.parameters.parameter.Where({ $_.description.Text }).name | Sort-Object |
            Should -Be ((Get-Command $_).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object)
    }

    It 'names every cmdlet in about_GlitchSearch and in docs/cmdlets.md' {
        foreach ($text in "$(Get-Help about_GlitchSearch)", [IO.File]::ReadAllText("$Root/docs/cmdlets.md")) {
            (Get-Command -Module GlitchSearch).Name.Where({ -not $text.Contains($_) }) | Should -BeNullOrEmpty
        }
    }

    It 'runs example <Number> of <Name>' -ForEach $examples.Where({ $_.Run }) {
        { Invoke-Example @((Get-Help $Name).examples.example)[$Number - 1].code } | Should -Not -Throw
    }

    It 'parses example <Number> of <Name>, which needs more than this machine' -ForEach $examples.Where({ -not $_.Run }) -AllowNullOrEmptyForEach {
        { [scriptblock]::Create(@((Get-Help $Name).examples.example)[$Number - 1].code) } | Should -Not -Throw
    }
}

Describe 'The manual' {
    BeforeAll {
        function Get-Block($Page) {
            [regex]::Matches([IO.File]::ReadAllText("$Root/$Page"), '(?ms)^```powershell\r?\n(.*?)^```').ForEach({ $_.Groups[1].Value })
        }

        # What a page needs before its first block, beyond the example files.
        $before = @{
            'docs/paper.md' = {
                Remove-Item sfts/*
                New-SimulatedData -Detector H1, L1 -Duration 4d -MinFrequency 29.9 -MaxFrequency 30.5 -Seed 1 | Export-Sft sfts
                Set-Content outliers.csv 'Name,F0,F0_err,F1,F1_err,Alpha,Alpha_err,Delta,Delta_err', 'outlier,30.1,1e-6,-1e-10,1e-12,1,0.001,0.4,0.001'
            }
        }

        # What a page says of its results.
        $after = @{
            'docs/getting-started.md' = {
                $results.Verdict + $others.Verdict | Should -Be 'Glitch', 'Glitch', 'Glitch', 'Glitch', 'Glitch', 'Noise'
                $results.GlitchCount | Should -Be 1, 1, 1, 1
                $results.SameAs | Should -Be $null, 'weave-1', 'weave-1', 'weave-1'
            }
            'CONTRIBUTING.md'         = {
                $result.Verdict, $result.Checks[-1].Name, $result.Checks[-1].Outcome | Should -Be 'Instrumental', 'Each detector', 'Failed'
                $result.Reasons[-1] | Should -BeLike 'The search covered*'
            }
        }
    }

    # Automation.Tests.ps1 and Toplist.Tests.ps1 run their own pages.
    It 'runs the PowerShell of <_> in order' -ForEach ($pagesWithCode -notmatch 'automation|toplists') {
        $blocks = @(Get-Block $_) -notmatch '-Engine (Slurm|HTCondor)'
        if ($_ -eq 'docs/paper.md') {
            # Its 500 follow-ups are cut to 45, in one band and without searches off source.
            $blocks = $blocks -replace '-Count 100', '-Count 5' -replace '-BandWidth 0.2 -Distance', '-BandWidth 0.4 -Count 20 -Distance'
            $blocks = $blocks -replace '@stars', '@stars -OffSourceCount 0'
        }
        $blocks | Should -Not -BeNullOrEmpty
        Invoke-Example (@($before[$_]) + $blocks + $after[$_] -join "`n")
    }

    # This is all that can be asked of the blocks that would submit jobs.
    It 'names only parameters that exist in <_>' -ForEach $pagesWithCode {
        $unknown = foreach ($block in Get-Block $_) {
            foreach ($call in [scriptblock]::Create($block).Ast.FindAll({ $args[0] -is [Management.Automation.Language.CommandAst] }, $true)) {
                $call.CommandElements.ParameterName.Where({ $_ -and -not (Get-Command $call.GetCommandName()).Parameters.ContainsKey($_) })
            }
        }
        $unknown | Should -BeNullOrEmpty
    }

    It 'has no broken link in <_>' -ForEach $pages {
        $page = "$Root/$_"
        $targets = [regex]::Matches([IO.File]::ReadAllText($page), '(?<=\]\(|<img src=")(?!https?:)[^)" ]+').Value
        $broken = foreach ($target in $targets) {
            $file, $anchor = $target -split '#'
            $path = $file ? (Join-Path ([IO.Path]::GetDirectoryName($page)) $file) : $page
            $isThere = Test-Path -LiteralPath $path
            if ($isThere -and $anchor) {
                $isThere = $anchor -in (@([IO.File]::ReadAllLines($path) -match '^#+ ') -replace '^#+ |[^\w -]' -replace ' ', '-')
            }
            if (-not $isThere) { $target }
        }
        $broken | Should -BeNullOrEmpty
    }
}
