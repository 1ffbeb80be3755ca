# A pulsar's par file and two days of heterodyned noise, which the examples read, in the current folder.

$null = New-Item -ItemType Directory -Force heterodyned
Copy-Item -LiteralPath "$PSScriptRoot/../../tests/GlitchSearch.Tests/KnownPulsars/cwinpy-layout.hdf5" -Destination heterodyned/L1.hdf5
Set-Content pulsar.par 'PSRJ J0123+3456', 'F0 50.25', 'F1 -1e-11', 'RAJ 01:23:45.0', 'DECJ 34:56:07.0', 'PEPOCH 55800', 'UNITS TDB'
foreach ($detector in 'H1', 'L1') {
    $noise = (New-Prior -Normal 0, 1e-24).Sample(5760, $detector[0])
    $rows = foreach ($i in 0..2879) { "$(1000000030 + 60 * $i) $($noise[2 * $i]) $($noise[2 * $i + 1])" }
    [IO.File]::WriteAllLines("$PWD/heterodyned/fine-$detector.txt", $rows)
}
