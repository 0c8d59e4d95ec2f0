# Makes and tries the download of every platform. For a tag, it attaches them to a draft release.
name: release
on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

env:
  LIBRAW: 0.21.4
  LIBJPEG_TURBO: 2.1.5

jobs:
  archive:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: macos-x64, runner: macos-15-intel }
          - { platform: macos-arm64, runner: macos-15 }
          - { platform: windows-x64, runner: ubuntu-24.04, host: x86_64-w64-mingw32 }
    runs-on: ${{ matrix.runner }}
    needs: windows-jdk
    env:
      HOST: ${{ matrix.host }}
      PLATFORM: ${{ matrix.platform }}
      # CMake 4 otherwise turns down libjpeg-turbo's build file as too old.
      CMAKE_POLICY_VERSION_MINIMUM: '3.5'
    steps:
      - uses: actions/checkout@v4
      # Linking the Windows Java takes a jlink of its very version.
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: '${{ needs.windows-jdk.outputs.version }}' }
      - if: matrix.host
        uses: actions/download-artifact@v4
        with: { name: jdk, path: '${{ runner.temp }}/jdk' }
      - if: matrix.host
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends g++-mingw-w64-x86-64-win32 libz-mingw-w64-dev wine wine64
      - name: Build LibRaw
        run: |
          git clone --depth 1 --branch "$LIBRAW" https://github.com/LibRaw/LibRaw "$RUNNER_TEMP/libraw-sources"
          git clone --depth 1 --branch "$LIBJPEG_TURBO" https://github.com/libjpeg-turbo/libjpeg-turbo "$RUNNER_TEMP/jpeg-sources"
          release/build-libraw "$RUNNER_TEMP"/{libraw-sources,jpeg-sources,libraw}
      - name: Make the download
        run: |
          if [ -n "$HOST" ]; then jdk=$RUNNER_TEMP/jdk; else jdk=$JAVA_HOME; fi
          release/archive "$PLATFORM" "$jdk" "$RUNNER_TEMP/libraw"
      - name: Try it
        run: release/try target/release/singlet-*
      - uses: actions/upload-artifact@v4
        with: { name: 'singlet-${{ matrix.platform }}', path: target/release }

  windows-jdk:
    runs-on: windows-2022
    outputs:
      version: ${{ steps.version.outputs.version }}
    steps:
      - id: java
        uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - id: version
        shell: bash
        run: sed -n 's/^JAVA_VERSION="\([0-9]*\.[0-9]*\.[0-9]*\).*/version=\1/p' "$JAVA_HOME/release" >>"$GITHUB_OUTPUT"
      - uses: actions/upload-artifact@v4
        with: { name: jdk, path: '${{ steps.java.outputs.path }}', retention-days: 1 }

  publish:
    if: github.ref_type == 'tag'
    needs: archive
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: 'singlet-*', merge-multiple: true }
      - run: |
          sha256sum singlet-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes singlet-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
