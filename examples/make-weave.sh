#!/bin/bash
# Writes weave.fits, the toplist of docs/getting-started.md, with LALSuite's Weave. Run it in the folder of that page's SFTs.
set -e
for i in 0 1 2 3 4; do echo $((1000000000 + i * 172800)) $((1000172800 + i * 172800)); done > segments.txt
lalpulsar_WeaveSetup --segment-list=segments.txt --detectors=H1,L1 --ref-time=1000432000 --spindowns=1 --output-file=setup.fits
lalpulsar_Weave --setup-file=setup.fits --sft-files='*.sft' --semi-max-mismatch=0.4 --coh-max-mismatch=0.2 \
    --alpha=1.46 --delta=0.38 --freq=29.99/0.02 --f1dot=-2e-10,0 --toplist-limit=200 --output-file=weave.fits
