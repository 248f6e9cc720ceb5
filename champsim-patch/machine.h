// `champsim-ts setup` replaces its copy of this file with the machine that it configured, as JSON.
#define CHAMPSIM_TS_MACHINE "null"
