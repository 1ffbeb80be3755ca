BeforeAll {
    . "$PSScriptRoot/Common.ps1"

    $data = New-TestData
    $mcmc = $data | Invoke-GlitchMcmc -TemplateCount 10 -Walkers 20 -BurnIn 50 -Steps 100 -Seed 1 -WarningAction Ignore
    $folder = New-AwkwardFolder
    $saved = ($mcmc | Export-SearchResult (Join-Path $folder 'searches.h5')).FullName

    # A file of an earlier release, whose groups do not count their links, exported again.
    $old = Import-SearchResult -LiteralPath "$Root/tests/GlitchSearch.Tests/Formats/Results/format-2.h5" -WarningAction Ignore
    $null = $old | Export-SearchResult (Join-Path $folder 'repaired.h5')

    # Runs Python code in the folder of the saved file.
    function Invoke-H5py($Code) {
        $python = '/usr/bin/python3', 'python3', 'python' | Get-Command -ErrorAction Ignore | Where-Object { & $_ -c 'import h5py' 2>$null; $? } | Select-Object -First 1
        if (-not $python) { Set-ItResult -Skipped -Because 'no Python with h5py is installed' }
        "import os, sys`nos.chdir(sys.argv[1])`n$Code" | & $python - $folder
        $LASTEXITCODE | Should -Be 0
    }
}

Describe 'A reloaded result' {
    BeforeAll { $loaded = Use-Culture de-DE { Import-SearchResult $saved -WarningAction Ignore } }

    It 'shows, and flattens to CSV, like the fresh one' {
        $loaded | Out-String | Should -Be ($mcmc | Out-String)
        $loaded.Samples | ConvertTo-Csv | Out-String | Should -Be ($mcmc.Samples | ConvertTo-Csv | Out-String)
        $loaded.Data.Fingerprint | Should -Be $data.Fingerprint
    }

    It 'gives the same Bayes factor' {
        $fresh, $again = $mcmc, $loaded | Get-BayesFactor -Seed 1 -WarningAction Ignore
        $fresh.LnBayesFactor | Should -BeGreaterThan 0
        $again.LnBayesFactor | Should -Be $fresh.LnBayesFactor
    }

    It 'gives the same figure and report' {
        foreach ($name in 'fresh', 'again') {
            $target, $result = [IO.Directory]::CreateDirectory((Join-Path $folder $name)).FullName, ($name -eq 'fresh' ? $mcmc : $loaded)
            $null = $result | Export-SearchPlot (Join-Path $target 'corner.png')
            $null = $result | Export-SearchReport (Join-Path $target 'report.html')
        }
        foreach ($file in 'corner.png', 'report.html') {
            (Get-FileHash -LiteralPath "$folder/again/$file").Hash | Should -Be (Get-FileHash -LiteralPath "$folder/fresh/$file").Hash
        }
    }
}

Describe 'Export-SearchResult' {
    BeforeEach { $path = Join-Path (New-AwkwardFolder) 'out [1].h5' }

    It 'keeps data, results and study rows together and in order' {
        $rows = Invoke-InjectionStudy -Count 2 -F0 30 -Alpha 1.46 -Delta 0.38 -H0 2e-23 -Duration 3d -Search Grid -Steps 4 -Seed 1
        $back = @($data, ($data | Get-FStatistic)) + $rows | Export-SearchResult $path | Import-SearchResult
        $back.Count | Should -Be 4
        [object]::ReferenceEquals($back[0], $back[1].Data) | Should -BeTrue
        $back[2, 3] | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
        ($back[2, 3] | Export-SearchResult $path -Force | Import-SearchResult).TwoF | Should -Be $rows.TwoF
    }

    It 'refuses to replace a file before the commands upstream run, and replaces it with -Force' {
        Set-Content -LiteralPath $path 'old'
        { 1 | ForEach-Object { throw 'upstream ran' } | Export-SearchResult $path } | Should -Throw '*-Force*'
        $data | Export-SearchResult $path -Force -WhatIf
        Get-Content -LiteralPath $path | Should -Be 'old'
        ($data | Export-SearchResult $path -Force | Import-SearchResult).Fingerprint | Should -Be $data.Fingerprint
    }

    It 'names what it cannot store, and stores the rest' {
        $file = 'text', $data | Export-SearchResult $path -ErrorVariable errors -ErrorAction SilentlyContinue
        "$errors" | Should -BeLike "*'text' is not a result*"
        @($file | Import-SearchResult).Count | Should -Be 1
    }

    It 'stops the commands upstream at the first result too many' {
        { & { , (@($data) * 100001); throw 'upstream went on' } | Export-SearchResult $path } | Should -Throw '*100001 results*'
    }

    It 'writes no file without results' {
        @() | Export-SearchResult $path -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*no results*'
        Test-Path -LiteralPath $path | Should -BeFalse
    }
}

Describe 'Import-SearchResult' {
    It 'reports a bad file, goes on, and reads a file that is named twice once' {
        $cut = Join-Path $folder 'cut.h5'
        [IO.File]::WriteAllBytes($cut, [IO.File]::ReadAllBytes($saved)[0..999])
        @(Import-SearchResult $cut, $saved, $saved -ErrorVariable errors -ErrorAction SilentlyContinue -WarningAction Ignore).TwoF | Should -Be $mcmc.TwoF
        "$errors" | Should -BeLike '*cut.h5*cut short*'
    }
}

Describe 'h5repack' {
    It 'keeps all of a file with the options (<Options>)' -ForEach @{ Options = @() }, @{ Options = '-f', 'GZIP=4' }, @{ Options = '-m', '4096', '-f', 'GZIP=4' } {
        if (-not (Get-Command h5repack -ErrorAction Ignore)) { Set-ItResult -Skipped -Because 'h5repack is not installed' }
        $null = h5repack $Options "$folder/repaired.h5" "$folder/repacked.h5"
        $LASTEXITCODE | Should -Be 0
        Import-SearchResult "$folder/repacked.h5" -WarningAction Ignore -ErrorAction Stop | Out-String | Should -Be ($old | Out-String)
    }
}

Describe 'Too little memory' {
    It 'is not taken for damage' {
        $path = Join-Path $TestDrive 'large.h5'
        $null = New-SimulatedData -Duration 14d -SqrtSn 1e-22 -MinFrequency 25 -MaxFrequency 35 -Seed 1 | Export-SearchResult $path
        try {
            $env:DOTNET_GCHeapHardLimit = '0x5800000'
            $said = Invoke-NewProcess { Import-Module $args[0]; "$(Import-SearchResult $args[1] 2>&1)" } "$Root/GlitchSearch.psd1", $path
        }
        finally { $env:DOTNET_GCHeapHardLimit = $null }
        "$said" | Should -BeLike '*too little memory to read*large.h5*'
    }
}

Describe 'h5py' {
    It 'runs the example of the manual' {
        $null = [IO.File]::ReadAllText("$Root/docs/result-files.md") -match '(?s)```python(.*?)```'
        $first, $median, $shape = Invoke-H5py $Matches[1]
        $type, $twoF, $seed = -split $first
        $type, [double] $twoF, $seed | Should -Be 'mcmc', $mcmc.TwoF, 1
        [Math]::Abs($median - ($mcmc.Summary | Where-Object Name -EQ DeltaF0).Median) | Should -BeLessThan 1e-12
        $shape | Should -Be "$($data.SftCount) $($data.BinCount)"
    }

    It 'reads every member of every type of result' {
        Copy-Item -LiteralPath "$Root/tests/GlitchSearch.Tests/Formats/Results/format-1.h5" (Join-Path $TestDrive 'stored.h5')
        $null = Import-SearchResult (Join-Path $TestDrive 'stored.h5') -WarningAction Ignore | Export-SearchResult (Join-Path $folder 'all.h5')
        Invoke-H5py @'
import h5py
def read(name, item):
    dict(item.attrs), isinstance(item, h5py.Dataset) and item[()]
with h5py.File("all.h5", "r") as f:
    f.visititems(read)
    print(len({entry.attrs["type"] for entry in f["results"].values()}))
'@ | Should -Be 12
    }

    It 'may delete entries, and the others stay whole' {
        Invoke-H5py @'
import collections, h5py, shutil
links, counts = collections.Counter(), {}
def walk(group):
    for item in group.values():
        info = h5py.h5o.get_info(item.id)
        links[info.addr] += 1
        counts[info.addr] = info.rc
        # Only with chunks can h5repack of HDF5 2 compress an empty dataset.
        assert isinstance(item, h5py.Group) or item.size or item.chunks
        if links[info.addr] == 1 and isinstance(item, h5py.Group):
            walk(item)
with h5py.File(shutil.copy("repaired.h5", "thinned.h5"), "r+") as f:
    walk(f)
    assert links == counts and max(counts.values()) > 1
    for name in list(f["results"])[:10:2]:
        del f["results"][name]
    f["filler"] = [1.0] * 100000
'@
        $rest = Import-SearchResult "$folder/thinned.h5" -WarningAction SilentlyContinue -WarningVariable said
        $rest | Out-String | Should -Be ($old[@(1, 3, 5, 7) + 9..($old.Count - 1)] | Out-String)
        "$said" | Should -BeLike '*has lost 5 of the 15 entries*000000, 000002*'
    }

    It 'may compress a file and add a note, but not change a result' {
        Invoke-H5py @'
import h5py, shutil
def copy(name, item):
    twin = new.create_group(name) if isinstance(item, h5py.Group) else new.create_dataset(name, data=item[()], dtype=item.dtype, compression="gzip" if item.size else None)
    twin.attrs.update(item.attrs)
with h5py.File("searches.h5", "r") as old, h5py.File("packed.h5", "w") as new:
    new.attrs.update(old.attrs)
    old.visititems(copy)
with h5py.File(shutil.copy("searches.h5", "noted.h5"), "r+") as f:
    f.attrs["note"] = ["for", "the", "paper"]
with h5py.File(shutil.copy("searches.h5", "changed.h5"), "r+") as f:
    f["results/000000"].attrs["two_f"] = 1000.0
'@
        (Import-SearchResult "$folder/packed.h5", "$folder/noted.h5" -WarningAction Ignore).TwoF | Should -Be $mcmc.TwoF, $mcmc.TwoF
        { Import-SearchResult "$folder/changed.h5" -ErrorAction Stop } | Should -Throw '*changed after it was written*'
    }
}
