#!/usr/bin/env node
require("../dist/launch/command.cjs");
