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
    It 'runs the PowerShell of <_> in order' -ForEach 'README.md', 'docs/getting-started.md', 'docs/cmdlets.md', 'docs/known-pulsar.md', 'docs/catalogues.md' {
        $blocks = [regex]::Matches([IO.File]::ReadAllText("$Root/$_"), '(?ms)^```powershell\r?\n(.*?)^```').ForEach({ $_.Groups[1].Value })
        $blocks | Should -Not -BeNullOrEmpty

        # A block that builds or installs the module would change this machine, so it is only parsed.
        $blocks | ForEach-Object { $null = [scriptblock]::Create($_) }
        { Invoke-Example (-join ($blocks -notmatch 'PSResource|build\.ps1')) } | Should -Not -Throw
    }
}
