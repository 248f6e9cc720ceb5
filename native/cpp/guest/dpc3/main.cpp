// Compiled after adapter.h and the policy. This API takes its geometry from the machine, so there is none to read.
