#!/bin/bash
# Makes the files beside it with LALSuite (LALPulsar 7.1.1): two hours of one loud star, heterodyned in several ways.
# Usage: make.sh FOLDER_OF_EPHEMERIDES
set -e
here=$(cd "$(dirname "$0")" && pwd)
cd "$(mktemp -d)"
cp "$here"/*.par .
ln -s "$1/earth00-40-DE405.dat.gz" earth.gz
ln -s "$1/sun00-40-DE405.dat.gz" sun.gz
ln -s "$1/tdb_2000-2040.dat.gz" tdb.gz
ln -s "$1/te405_2000-2040.dat.gz" te.gz

star='Alpha=2.617993877991494;Delta=-0.3490658503988659;Freq=10;f1dot=-2e-11;refTime=999993548.816;h0=2e-23;cosi=0.3;psi=0.2;phi0=1'
lalpulsar_Makefakedata_v5 --IFOs L1 --sqrtSX 1e-23 --startTime 1000000000 --duration 7200 --fmin 0 --Band 16 --randSeed 1 \
    --outFrameDir . --outLabel SIM --ephemEarth ./earth.gz --ephemSun ./sun.gz --injectionSources "{$star}"
echo "L SIM 1000000000 7200 file://localhost$PWD/L-L1_SIM-1000000000-7200.gwf" > frames.lcf
echo "1000000000 1000007200" > segments.txt

coarse() { lalpulsar_heterodyne -i L1 -vz0 -d frames.lcf -c L1:SIM -l segments.txt -s 32 -k 0.25 -r 1 "$@"; }
fine() { lalpulsar_heterodyne --if=L1 -l segments.txt -s 1 -k 0.25 -r 1/60 -e earth.gz -S sun.gz "$@"; }
both() { out=$1; times=$2; shift 2; coarse -o coarse "$@"; fine --het 1 -d coarse $times -o "$out" "$@"; }

both fine.txt.gz "-t tdb.gz" -f star.par
head -c 4096 coarse | sed '$d' > coarse.txt
coarse -f star.par -b -o coarse
head -c 4448 coarse > coarse.bin
fine -z1 -f star.par -Bb -d coarse -t tdb.gz -o fine.bin
both r-mode.txt.gz "-t tdb.gz" -f r-mode.par --freq 4/3
both epoch.txt.gz "-t tdb.gz" -f other-epoch.par -M 999993548.816
both tcb.txt.gz "-t te.gz" -f tcb.par
both tcb-without-table.txt.gz "" -f tcb.par
coarse -f other-epoch.par -o coarse
fine -z 2 -f other-epoch.par -g star.par -d coarse -t tdb.gz -o updated.txt.gz
cp ./*.txt.gz ./*.bin coarse.txt "$here"
