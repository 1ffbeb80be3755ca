# The strain file and the ephemeris tables that the help examples read, in the current folder.

# Sixteen seconds of simulated noise at 256 Hz, in the layout of a GWOSC file.
$null = New-Item -ItemType Directory -Force strain, ephemeris
Copy-Item -LiteralPath "$PSScriptRoot/H-H1_SIMULATED-1000000000-16.hdf5" -Destination strain

# The Earth on a circular orbit about a resting Sun, for twenty days around the examples' data.
$radius, $rate = 499.005, (2 * [Math]::PI / 31558150)
$earth = 0..119 | ForEach-Object {
    $sin, $cos = [Math]::Sin($rate * 14400 * $_), [Math]::Cos($rate * 14400 * $_)
    $x, $y = ($radius * $cos), ($radius * $sin)
    "$(999900000 + 14400 * $_) $x $y 0 $(-$rate * $y) $($rate * $x) 0 $(-$rate * $rate * $x) $(-$rate * $rate * $y) 0"
}
Set-Content -LiteralPath ephemeris/earth.dat (@('999900000 14400 120') + $earth)
Set-Content -LiteralPath ephemeris/sun.dat (@('999900000 144000 13') + (0..12 | ForEach-Object { "$(999900000 + 144000 * $_) 0 0 0 0 0 0 0 0 0" }))
