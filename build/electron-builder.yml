appId: org.echolith.app
productName: Echolith
directories:
  output: release
  buildResources: release/resources
files:
  - dist/*.js
  - dist/{chunks,electron,kernels,window}/**
# Solver processes are forked, so the runAsNode fuse must stay on.
# They, their threads and the C loader all need real files.
asar: false
npmRebuild: false
publish: null
fileAssociations:
  - { ext: sgy, name: SEG-Y, description: SEG-Y seismic data, mimeType: application/x-segy, role: Viewer }
  - { ext: segy, name: SEG-Y, description: SEG-Y seismic data, mimeType: application/x-segy, role: Viewer }
linux:
  target: [AppImage, deb]
  category: Science
  maintainer: The Echolith authors
mac:
  target: dmg
  category: public.app-category.education
win:
  target: nsis
nsis:
  oneClick: false
  # NSIS registers file types only in an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true
