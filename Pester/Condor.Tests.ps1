# Nothing here reaches a pool. The programs that submit and that list the queue are stand-ins, and HTCondor's own only check files.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/BatchCases.ps1"
    $WarningPreference = 'SilentlyContinue'

    function Get-Dag([string] $Folder) { [IO.Directory]::GetDirectories("$Folder/condor") | Sort-Object | Select-Object -Last 1 }

    # Runs a program in a folder, and gives its exit status and what it printed.
    function Invoke-In([string] $Folder, [string[]] $Command) {
        $output = sh -c 'cd "$0" && exec "$@" 2>&1' $Folder @Command
        @{ Status = $LASTEXITCODE; Text = $output -join "`n" }
    }

    # Does for one try of one node what HTCondor would, going by the DAG and the submit file: the job gets a new folder with only its files.
    function Invoke-Node([string] $Dag, [string] $Unit, [int] $Retry = 0) {
        $submit = @{}
        [IO.File]::ReadAllLines("$Dag/unit.sub").Replace('$(unit_name)', $Unit) | ForEach-Object { $key, $value = $_ -split ' = ', 2; $submit[$key] = $value }
        $scratch = New-AwkwardFolder
        $inputs = @($submit.executable) + ($submit.transfer_input_files -split ', ' -replace '/$', '/.')
        (Invoke-In $Dag ('cp', '-RL' + $inputs + $scratch)).Status | Should -Be 0
        $dotnet = $env:DOTNET_ROOT ? "DOTNET_ROOT=$env:DOTNET_ROOT" : 'EMPTY='
        $job = Invoke-In $scratch ('env', '-i', 'PATH=/usr/bin:/bin', $dotnet, "./$($submit.executable)", $submit.arguments)
        [IO.File]::WriteAllText("$Dag/$($submit.error)", $job.Text)
        (Invoke-In $scratch ('cp', '-R', $submit.transfer_output_files, $Dag)).Status | Should -Be 0
        $post = [IO.File]::ReadAllLines("$Dag/batch.dag") -like "SCRIPT POST unit$Unit *" -replace '^SCRIPT POST \w+ '
        (Invoke-In $Dag ($post.Replace('$RETURN', $job.Status).Replace('$RETRY', $Retry).Replace('$MAX_RETRIES', 2) -split ' ')).Status
    }
}

Describe 'A batch on HTCondor' -Skip:$IsWindows {
    BeforeAll {
        $checkers = Get-Command condor_submit, condor_dag_checker -CommandType Application -TotalCount 1 -ErrorAction Ignore
        $programs = (New-Item -ItemType Directory "$TestDrive/programs").FullName
        Set-Content "$programs/condor_submit_dag" "#!/bin/sh`n[ `$1 = -help ] || { [ -f `$3 ] && echo `$2 undefined 2 >>'$programs/queue'; }"
        Set-Content "$programs/condor_q" "#!/bin/sh`ncat '$programs/queue'"
        chmod +x "$programs/condor_submit_dag" "$programs/condor_q"
        $path, $env:PATH = $env:PATH, "${programs}:$env:PATH"

        $files, $folder = (New-AwkwardFolder), "$(New-HostileFolder), too"
        $null = New-BatchData | Export-Sft $files
        $catalog = Get-SftCatalog -LiteralPath $files
        $candidates = @(New-BatchCandidates 3)[1, 2] + @{ Name = 'far away'; F0 = 500; Alpha = 1; Delta = 0 }

        # In place of PowerShell's own archive, one whose pwsh starts this one.
        $library = [IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet' ? "'$PSHOME/pwsh.dll'" : ''
        Set-Content "$programs/pwsh.sh" "#!/bin/sh`necho from the archive`nexec '$([Environment]::ProcessPath)' $library `"`$@`""
        $null = Invoke-In $programs ('sh', '-c', 'mv pwsh.sh pwsh && tar -czf powershell.tar.gz pwsh && rm pwsh')
        $condor = @{
            Engine = 'HTCondor'; Account = 'ligo.dev.cw'; Memory = 3GB; Disk = 1GB; Time = '2h'; ThrottleLimit = 50
            SubmitLine = 'accounting_group_user = albert.einstein', '+Project = "a, b"'
        }
        $status = $candidates | Submit-GlitchBatch $folder -Data $catalog @FollowUp -Seed 5 -CandidatesPerUnit 2 @condor
        $dag = Get-Dag $folder
    }

    AfterAll { $env:PATH = $path }

    It "passes HTCondor's own checks, with what was asked for" {
        if (@($checkers).Count -lt 2) { Set-ItResult -Skipped -Because 'condor_submit and condor_dag_checker are not on the PATH' }
        Set-Content "$programs/config" "LOCAL_DIR = $programs`nLOG = $programs`nARCH = X86_64`nOPSYS = LINUX"
        $private = 'env', "CONDOR_CONFIG=$programs/config"
        $check = Invoke-In $dag ($private + $checkers[1].Source + 'batch.dag')
        $check.Status | Should -Be 0 -Because $check.Text
        $variables = [IO.File]::ReadAllLines("$dag/batch.dag") -like 'VARS unit000001 *' -replace '^VARS \w+ |"' -split ' '
        $run = Invoke-In $dag ($private + $checkers[0].Source + '-dry-run', '-' + $variables + 'unit.sub')
        $run.Status | Should -Be 0 -Because $run.Text
        'RequestMemory=3072', 'RequestDisk=1048576', 'AllowedExecuteDuration=7200', 'AccountingGroup="ligo.dev.cw.albert.einstein"',
        'Project="a, b"', 'GlitchSearchUnit=1', 'TransferOutput="output-000001"' | ForEach-Object { $run.Text -split "`n" | Should -Contain $_ }
        $run.Text | Should -Match ('Iwd=.*' + [regex]::Escape('$(touch ran) $HOME'))
    }

    It 'runs a job in a folder with only what is sent, and gives the results of Invoke-GlitchFollowUp' {
        $status.Queued | Should -Be 2
        Invoke-Node $dag 000000 | Should -Be 0
        (Get-GlitchBatch $folder).Units.State | Should -Be 'Done', 'Queued'
        [IO.Directory]::Exists("$dag/inputs/000000") | Should -BeFalse
        $direct = $candidates[0, 1] | Invoke-GlitchFollowUp -Data $catalog @FollowUp -Seed 5
        Get-ResultHash (Receive-GlitchBatch $folder) | Should -Be (Get-ResultHash $direct)
        [IO.Directory]::GetFiles($TestDrive, 'ran', 'AllDirectories') | Should -BeNullOrEmpty
    }

    It 'submits again what left the queue, sends PowerShell along, and tells why the last try failed' {
        Clear-Content "$programs/queue"
        (Submit-GlitchBatch $folder -Engine HTCondor -PowerShellArchive "$programs/powershell.tar.gz").Units[1].State | Should -Be Queued
        $again = Get-Dag $folder
        Invoke-Node $again 000001 -Retry 2 | Should -Be 1
        [IO.File]::ReadAllText("$again/logs/000001.err") | Should -BeLike 'from the archive*'
        $failure = (Get-GlitchBatch $folder).Failures[-1]
        $failure.Message | Should -BeLike 'The band*29.9 to 30.1 Hz*'
        [IO.File]::ReadAllText($failure.Log) | Should -BeLike '*with 1 thread*Failed*'
    }
}
