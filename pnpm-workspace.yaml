# bench/ is left out, so that the libraries it compares with stay out of the default install.
packages:
  - packages/*
  - examples/*

linkWorkspacePackages: true
verifyDepsBeforeRun: install

onlyBuiltDependencies:
  - better-sqlite3
  - esbuild
