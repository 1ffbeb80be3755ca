#!/bin/bash
# Writes the toplists of this folder with LALSuite's programs, which must be on PATH. Run it in an empty folder.
# Ten days of H1 and L1 hold an isolated star at 100.005 Hz, and one in a binary at 100.205 Hz.
set -e
star='Alpha=1.2;Delta=0.4;refTime=1000432000;cosi=0.5;psi=0.3;phi0=1'
lalpulsar_Makefakedata_v5 --IFOs=H1,L1 --sqrtSX=1e-23,1e-23 --startTime=1000000000 --duration=864000 --fmin=99.7 --Band=0.8 --randSeed=1 \
    --outSingleSFT --outSFTdir=. --injectionSources="{$star;h0=8e-25;Freq=100.005;f1dot=-1e-10},{$star;h0=1e-24;Freq=100.205;orbitasini=1.5;orbitPeriod=680000;orbitTp=1000400000}"
for i in 0 1 2 3 4; do echo $((1000000000 + i * 172800)) $((1000172800 + i * 172800)); done > segments.txt

lalpulsar_WeaveSetup --segment-list=segments.txt --detectors=H1,L1 --ref-time=1000432000 --spindowns=1 --output-file=setup.fits
weave="lalpulsar_Weave --setup-file=setup.fits --sft-files=*.sft --semi-max-mismatch=0.4 --coh-max-mismatch=0.2 --f1dot=-2e-10,0"
set -f
$weave --output-file=weave.fits --alpha=1.15,1.25 --delta=0.35,0.45 --freq=100.004/0.002 --toplist-limit=40
$weave --output-file=weave-all.fits --alpha=1.2 --delta=0.4 --freq=100.004/0.002 --toplist-limit=5 --toplists=all --extra-statistics=all \
    --recalc-statistics=mean2F --lrs-Fstar0sc=30 --segment-info --mean2F-hgrm
$weave --output-file=weave-bsgl.fits --alpha=1.2 --delta=0.4 --freq=100.004/0.002 --toplist-limit=5 --toplists=log10BSGL --lrs-Fstar0sc=30
$weave --output-file=upper.fits --alpha=1.15,1.25 --delta=0.35,0.45 --freq=100.006/0.002 --toplist-limit=40
lalpulsar_WeaveConcat --input-result-files=weave.fits,upper.fits --output-result-file=weave-joined.fits
$weave --output-file=weave-sum.fits --alpha=1.2 --delta=0.4 --freq=100.004/0.002 --toplist-limit=5 --toplists=sum2F --lattice=Zn

printf '%s\n' '1.15 0.4' '1.2 0.4' '1.25 0.4' '1.2 0.35' '1.2 0.45' > sky.txt
gct="lalpulsar_HierarchSearchGCT --DataFiles1=*.sft --Freq=100.004 --FreqBand=0.002 --dFreq=2e-6 --f1dot=-2e-10 --f1dotBand=2e-10 --df1dot=3e-11 --gammaRefine=5 --printCand1 --FstatMethod=ResampBest"
$gct --gridType1=3 --skyGridFile=sky.txt --segmentList=segments.txt --refTime=1000432000 --nCand1=40 --fnameout=gct.txt
$gct --gridType1=0 --skyRegion='(1.15,0.35),(1.25,0.35),(1.25,0.45),(1.15,0.45)' --dAlpha=0.03 --dDelta=0.03 --tStack=172800 --nStacksMax=5 --nCand1=5 \
    --computeBSGL --Fstar0sc=30 --SortToplist=2 --recalcToplistStats --fnameout=gct-bsgl.txt

lalpulsar_ComputeFstatistic_v2 --DataFiles='*.sft' --Alpha=1.19 --AlphaBand=0.02 --dAlpha=0.01 --Delta=0.39 --DeltaBand=0.02 --dDelta=0.01 --Freq=100.0049 --FreqBand=2e-4 \
    --dFreq=4e-7 --f1dot=-1.1e-10 --f1dotBand=2e-11 --df1dot=2e-12 --refTime=1000432000 --FstatMethod=ResampBest --NumCandidatesToKeep=20 --outputFstat=cfs.txt

crosscorr="lalpulsar_crosscorr_v2 --sftLocation=*.sft --startTime=1000000000 --endTime=1000864000 --maxLag=7200 --fStart=100.2048 --fBand=4e-4 --alphaRad=1.2 --deltaRad=0.4"
$crosscorr --orbitAsiniSec=1.45 --orbitAsiniSecBand=0.1 --orbitPSec=680000 --orbitTimeAsc=1000395000 --orbitTimeAscBand=10000 --numCand=20 \
    --mismatchF=0.1 --mismatchA=0.1 --mismatchT=0.1 --mismatchP=0.1 --toplistFilename=crosscorr.dat --logFilename=crosscorr.log

echo '1.2 0.4 0.3 0.3' > patch.txt
hough="lalpulsar_DriveHoughMulti --sftData=*.sft --earthEphemeris=earth00-40-DE405.dat.gz --sunEphemeris=sun00-40-DE405.dat.gz --f0=100 --freqBand=0.01"
$hough --skyfile=patch.txt --nfSizeCylinder=7 --numCand=5 --dirnameOut=. --enableChi2
$hough --skyfile=patch.txt --nfSizeCylinder=7 --numCand=20 --dirnameOut=. --fbasenameOut=hough --printLog

gzip -n weave-all.fits
rm -- upper.fits patch.txt
set +f
rm -- *.sft

python -c "
import numpy
from astropy.table import Table
Table(dict(name=['first', 'it\'s two'], freq=[30.5, 31.5], f1dot=[-1e-10, -2e-10], ra=[45., 90], dec=[10., -10], count=numpy.uint16([3, 40000]), vetoed=[True, False]),
      units=dict(freq='Hz', f1dot='Hz/s', ra='deg', dec='deg')).write('astropy.fits')"
