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
          - {os: ubuntu-24.04, name: linux-x86_64}
          - {os: macos-latest, name: macos-arm64}
          - {os: windows-latest, name: windows-x86_64, suffix: .exe}
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable
      - run: cargo build --profile dist --locked
      - run: |
          cp target/dist/marquetry${{ matrix.suffix }} .
          ./marquetry build example-site --strict
          tar -czf marquetry-${{ matrix.name }}.tar.gz marquetry${{ matrix.suffix }} README.md NOTICE.md LICENSE-*
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.name }}
          path: "*.tar.gz"
  publish:
    needs: binary
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*.tar.gz
        env:
          GH_TOKEN: ${{ github.token }}
