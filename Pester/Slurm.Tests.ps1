# These submit only to the private Slurm that .ci/slurm starts, never to a cluster that happens to be installed.
BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/BatchCases.ps1"

    function Assert-Slurm {
        if (-not $env:GLITCHSEARCH_TEST_SLURM) { Set-ItResult -Skipped -Because 'no test Slurm is running; .ci/run starts one as root on Linux' }
    }

    function Get-Queue($Format = '%i') { @(squeue --noheader --array "--format=$Format") }

    function Wait-Until($Condition) {
        $clock = [Diagnostics.Stopwatch]::StartNew()
        while (-not ($found = & $Condition)) {
            if ($clock.Elapsed.TotalSeconds -gt 300) { throw "Gave up waiting for $Condition" }
            Start-Sleep -Milliseconds 20
        }
        $found
    }
}

Describe 'A batch on Slurm' {
    AfterEach {
        if ($env:GLITCHSEARCH_TEST_SLURM) {
            scancel --me
            $null = Wait-Until { -not (Get-Queue) }
        }
    }

    It 'gives 20 candidates the results of Local, with nothing lost or doubled after a task is killed' {
        Assert-Slurm
        $data, $candidates, $folder = (New-BatchData), (New-BatchCandidates 20), (New-HostileFolder)
        $status = $data | Submit-GlitchBatch $folder -Candidate $candidates @FollowUp -Seed 5 -Engine Slurm -Partition test -Time 10min -ThreadCount 1
        $status.Queued + $status.Running | Should -Be 20

        # Kills the first task as soon as its work has begun.
        $job = (Get-Queue '%F')[0]
        $null = Wait-Until { [IO.File]::Exists("$folder/logs/000000.log") }
        scancel --batch --signal=KILL "${job}_0"
        $killed = Wait-Until { (Get-GlitchBatch $folder).Failures }
        $killed.Unit, $killed.Name | Should -Be 0, $candidates[0].Name
        $killed.Log | Should -BeLike '*-0.out'
        [IO.File]::Exists($killed.Log) | Should -BeTrue

        (Submit-GlitchBatch $folder -Engine Slurm -ThreadCount 1).Failed | Should -Be 0
        Get-Queue | Where-Object { $_ -notlike "${job}_*" } | Should -BeLike '*_0'
        $null = Wait-Until { Start-Sleep -Milliseconds 500; -not (Get-Queue) }
        $received = Receive-GlitchBatch $folder -Wait -ErrorAction Stop -WarningAction Ignore

        $local = $data | Submit-GlitchBatch (New-AwkwardFolder) -Candidate $candidates @FollowUp -Seed 5 | Receive-GlitchBatch -WarningAction Ignore
        $received.Name | Should -Be $candidates.Name
        Get-ResultHash $received | Should -Be (Get-ResultHash $local)

        $log = [IO.Directory]::GetFiles("$folder/logs", '*.log') | ForEach-Object { [IO.File]::ReadAllLines($_) }
        ($log -match 'Started .* with 1 thread').Count, ($log -match 'Finished').Count | Should -Be 21, 20
        [IO.Directory]::GetFiles("$folder/logs", '*.out').Count | Should -Be 21
        [IO.Directory]::GetFiles($TestDrive, 'ran', 'AllDirectories') | Should -BeNullOrEmpty
    }

    It 'queues more than 1000 units once, with the limits asked for, and runs the right one past the thousandth' {
        Assert-Slurm
        $folder = New-AwkwardFolder
        $closed = @{ Engine = 'Slurm'; Partition = 'closed'; Account = 'waves'; Time = '1-02:00:00'; Memory = 2GB; ThreadCount = 2 }
        (Submit-GlitchBatch $folder @Study -Count 1010 -InjectionsPerUnit 1 @closed).Queued | Should -Be 1010
        $env:SQUEUE_STATES = 'RUNNING'
        try { (Submit-GlitchBatch $folder @closed).Queued | Should -Be 1010 } finally { $env:SQUEUE_STATES = $null }
        (Submit-GlitchBatch $folder).Done | Should -Be 0
        (Get-Queue).Count | Should -Be 1010
        Get-Queue '%P %a %l %m %c' | Select-Object -Unique | Should -Be 'closed waves 1-02:00:00 2G 2'

        $second = (Get-Queue '%F' | Measure-Object -Maximum).Maximum
        scontrol update "JobId=${second}_4" Partition=test
        (Wait-Until { Start-Sleep -Milliseconds 300; (Get-GlitchBatch $folder).Units | Where-Object State -In Done, Failed }).Unit | Should -Be 1004
        (Receive-GlitchBatch $folder -WarningAction Ignore).Index | Should -Be 1004

        scancel --me
        $status = Get-GlitchBatch $folder -Wait
        $status.Done, $status.Failed | Should -Be 1, 1009
    }

    It 'gives Slurm the limit that it reads from the same text itself' {
        Assert-Slurm
        $closed = @{ Engine = 'Slurm'; Partition = 'closed'; Count = 1 }
        foreach ($time in '45', '90:30', '0:20', '2:5:0', '1-12', '1-12:30', '2-0:0:1', 'UNLIMITED') {
            $null = Submit-GlitchBatch (New-AwkwardFolder) @Study @closed -Time $time -WarningAction Stop
            $null = sbatch --partition=closed "--time=$time" --output=/dev/null --wrap true
            $ours, $theirs = Get-Queue '%l'
            $ours | Should -Be $theirs
            scancel --me
            $null = Wait-Until { -not (Get-Queue) }
        }

        $null = Submit-GlitchBatch (New-AwkwardFolder) @Study @closed -Time 3600 -WarningVariable said -WarningAction SilentlyContinue
        Get-Queue '%l' | Should -Be '1:00:00'
        "$said" | Should -BeLike '*seconds*3600min*'
    }

    It 'runs one unit at a time under a throttle of one, also after a second submission' {
        Assert-Slurm
        $folder = New-AwkwardFolder
        $slurm = @{ Engine = 'Slurm'; ThreadCount = 1; ThrottleLimit = 1 }
        $null = Submit-GlitchBatch $folder @Study -Count 3 -InjectionsPerUnit 1 @slurm -SbatchArgument '--hold'
        $job = (Get-Queue '%F')[0]
        scancel "${job}_2"
        (Submit-GlitchBatch $folder @slurm).Queued | Should -Be 3
        (Get-Queue '%E') -match "afterany:$job" | Should -HaveCount 1
        scontrol release $job
        (Submit-GlitchBatch $folder @slurm -Wait).State | Should -Be Done

        $log = 0..2 | ForEach-Object { Get-Content -LiteralPath "$folder/logs/00000$_.log" }
        $log.Count | Should -Be 6
        $times = $log.ForEach({ $_.Split(' ')[0] })
        $times | Should -Be ($times | Sort-Object)
    }

    It 'passes on why Slurm refused a job, and leaves the units pending' {
        Assert-Slurm
        $folder = New-AwkwardFolder
        { Submit-GlitchBatch $folder @Study -Engine Slurm -Partition '$(absent)' } | Should -Throw '*invalid partition*$(absent)*'
        (Get-GlitchBatch $folder).State | Should -Be Pending
    }
}
