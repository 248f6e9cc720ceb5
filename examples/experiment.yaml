# yaml-language-server: $schema=../docs/experiment.schema.json
description: How wide should SRRIP's counters be, and does the answer change with the cache's size?
traces: ../traces/*.champsimtrace.xz
policies:
  - lru
  - ./starter.ts
  - policy: srrip
    grid: { bits: [1, 2, 3] }
llc: [1MB:16, 2MB:16]
