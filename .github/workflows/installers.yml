name: Installers
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, since the packages need the C library that they were built on.
        os: [ubuntu-22.04, windows-2022, macos-14]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 25
          cache: maven
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb fakeroot dpkg-dev rpm libgtk-3-0 libxtst6
      - run: packaging/build
      - uses: actions/upload-artifact@v4
        with:
          name: virtloom-${{ runner.os }}
          path: packaging/target/*.*
          if-no-files-found: error
