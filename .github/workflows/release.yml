# Builds an archive of the command and an npm package for each platform. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  test:
    uses: ./.github/workflows/test.yml

  platform:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          # Linux builds in a container: manylinux_2_28 has glibc 2.28, the oldest that Node.js 20 runs on.
          - { platform: linux-x64-gnu, target: x86_64-unknown-linux-gnu, os: ubuntu-24.04, image: manylinux_2_28_x86_64 }
          - { platform: linux-arm64-gnu, target: aarch64-unknown-linux-gnu, os: ubuntu-24.04-arm, image: manylinux_2_28_aarch64 }
          - { platform: linux-x64-musl, target: x86_64-unknown-linux-musl, os: ubuntu-24.04, image: alpine }
          - { platform: linux-arm64-musl, target: aarch64-unknown-linux-musl, os: ubuntu-24.04-arm, image: alpine }
          - { platform: darwin-x64, target: x86_64-apple-darwin, os: macos-15 }
          - { platform: darwin-arm64, target: aarch64-apple-darwin, os: macos-15 }
          - { platform: win32-x64, target: x86_64-pc-windows-msvc, os: windows-2025 }
          - { platform: win32-arm64, target: aarch64-pc-windows-msvc, os: windows-2025 }
    runs-on: ${{ matrix.os }}
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - if: matrix.image != 'alpine'
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET"

      - name: Build on this machine
        if: ${{ !matrix.image }}
        run: node npm/pack.mjs --part platform --target "$TARGET"
      - name: Build on an old glibc
        if: startsWith(matrix.image, 'manylinux')
        env:
          IMAGE: quay.io/pypa/${{ matrix.image }}
        run: >
          docker run --rm -v "$PWD:/project" -w /project -e TARGET
          -v "$(rustc --print sysroot):/opt/rust:ro" -v "$(dirname "$(command -v node)")/..:/opt/node:ro" "$IMAGE"
          sh -c "PATH=/opt/rust/bin:/opt/node/bin:\$PATH node npm/pack.mjs --part platform --target $TARGET"
      - name: Build on musl
        if: matrix.image == 'alpine'
        run: >
          docker run --rm -v "$PWD:/project" -w /project "rust:$RUSTUP_TOOLCHAIN-alpine"
          sh -c "apk add build-base nodejs npm && node npm/pack.mjs --part platform --target $TARGET"

      - name: Make the archive of the command
        run: |
          name=cssopt-$PLATFORM
          mkdir "$name" packages
          cp target/npm/parts/"$name"-*.tgz packages/
          cp README.md LICENSE-* "$name"/
          if [[ $PLATFORM == win32-* ]]; then
            cp "target/npm/parts/$name/cssopt.exe" "$name"/
            7z a "packages/$name.zip" "$name"
          else
            cp "target/npm/parts/$name/cssopt" "$name"/
            tar -czf "packages/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: packages/
          if-no-files-found: error

  # The main npm package: the JavaScript, the WebAssembly module, and an optional dependency for each platform.
  main:
    needs: test
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: node npm/pack.mjs --part main
      - uses: actions/upload-artifact@v4
        with:
          name: main
          path: target/npm/parts/cssopt-[0-9]*.tgz
          if-no-files-found: error
