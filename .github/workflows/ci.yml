name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --locked

  oldest-rust:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - name: Take the version that Cargo.toml states
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal
          rustup default "$version"
      - run: cargo test --locked

  # The tests with real terminals and programs are written for Debian 12's versions of them.
  everything:
    runs-on: ubuntu-latest
    container:
      image: rust:1.95-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  packages:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, oldest-rust, everything]
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-musl }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    permissions:
      contents: write
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
      GH_TOKEN: ${{ github.token }}
      # Otherwise the program would need Visual C++'s runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add "$TARGET"
      - if: runner.os == 'Linux'
        run: |
          packaging/static
          packaging/deb
          pipx run maturin build --release --target "$TARGET" --compatibility manylinux2014 musllinux_1_1 --out target/packages
      - if: runner.os != 'Linux'
        run: |
          pipx run maturin build --release --target "$TARGET" --out target/packages
          ending=${{ runner.os == 'Windows' && '.exe' || '' }}
          cp "target/$TARGET/release/tekwrap$ending" "target/packages/tekwrap-${GITHUB_REF_NAME#v}-$TARGET$ending"
      - name: Attach them to the release
        run: |
          gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file CHANGELOG.md || gh release view "$GITHUB_REF_NAME"
          gh release upload "$GITHUB_REF_NAME" target/packages/* --clobber
