# yaml-language-server: $schema=../../docs/experiment.schema.json
# Figures 5 and 6. The paper ran the 29 SPEC CPU2006 programs, and mentions no warm-up.
# For figure 7 add `mixes: { count: 15, cores: 4 }` and ta-dip.
description: Ishii, Inaba and Hiraki, JWAC 2010, figures 5 and 6
traces: "*trace.xz"
machine: maip
warmup: 0
instructions: 100M
policies: [lru, dip, "maip:adsr=false", maip, opt]
