# A workspace of its own keeps the contenders out of the default install.
# The drivers come from the repository's root, so that every contender runs on the same copies.
packages: []
autoInstallPeers: false
