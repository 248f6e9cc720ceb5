# yaml-language-server: $schema=../../docs/experiment.schema.json
# Figures 6 and 11. The paper ran 97 traces with at least 5 MPKI, and warmed its caches for "several hundreds of
# million" loads and stores. For figure 13 add `mixes: { count: 35, cores: 4 }`.
description: Gaur, Chaudhuri and Subramoney, ISCA 2011, figures 6 and 11
traces: "*trace.xz"
machines: [exclusive-bypass-insertion, exclusive-bypass-insertion-prefetch]
warmup: 500M
instructions: 6M
baseline: nrf
policies:
  - nrf
  - tc-age
  - tc-uc-age:bypass=false:x=4
  - tc-uc-age:bypass=false
  - tc-age:bypass=true
  - tc-uc-age:x=4
  - tc-uc-age
  - tc-uc-rank:x=4
  - tc-uc-rank
  - lrf
  - dip-tc-age
