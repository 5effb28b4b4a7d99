# A workspace of its own keeps the contenders out of the default install.
# The drivers come from the repository's root, so that every contender runs on the same copies.
packages: []
autoInstallPeers: false
overrides:
  '@prisma/adapter-better-sqlite3>better-sqlite3': '-'
  '@prisma/adapter-pg>pg': '-'
# These scripts check Node.js's version and download the engine for migrations, which the benchmark does not use.
ignoredBuiltDependencies:
  - '@prisma/engines'
  - prisma
