name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  binary:
    strategy:
      matrix:
        include:
          - {os: ubuntu-24.04, name: linux-x86_64, node: linux-x64}
          - {os: ubuntu-24.04-arm, name: linux-arm64, node: linux-arm64}
          - {os: macos-latest, name: macos-arm64, node: darwin-arm64}
          - {os: windows-latest, name: windows-x86_64, node: win32-x64, suffix: .exe}
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      # On Linux it compiles against an old C library, so every archive takes its program from the wheel.
      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: stable
          manylinux: "2_28"
          args: --profile dist --out release
      - run: |
          python3 -m zipfile --extract release/*.whl wheel
          cp wheel/*.data/scripts/marquetry${{ matrix.suffix }} .
          chmod +x marquetry${{ matrix.suffix }}
          ./marquetry build example-site --strict
          tar -czf release/marquetry-${{ matrix.name }}.tar.gz marquetry${{ matrix.suffix }} README.md NOTICE.md LICENSE-* licenses
          cp marquetry${{ matrix.suffix }} release/${{ matrix.node }}.program
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: release/*
  publish:
    needs: binary
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          path: release
          merge-multiple: true
      - run: |
          programs=()
          for file in release/*.program; do programs+=("$(basename "$file" .program)=$file"); done
          node npm/pack.js release "${programs[@]}"
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes release/*.{tar.gz,whl,tgz}
        env:
          GH_TOKEN: ${{ github.token }}
