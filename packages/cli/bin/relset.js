#!/usr/bin/env node
// Outside dist, because package managers link commands before anything is built.
import '../dist/bin.js';
