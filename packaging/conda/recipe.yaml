# A conda package, built from this checkout. docs/development.md has the command.
context:
  version: 0.4.0

package:
  name: gmap-packed # "gmap" is Bioconda's package of the unrelated spliced aligner
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  skip: win
  dynamic_linking:
    binary_relocation: false # the program links no library

requirements:
  build:
    - ${{ compiler('go-nocgo') }}
    - go-licenses
  run_constraints:
    # Both packages hold bin/gmap. No version is this low, so a solver never puts them together.
    - gmap <0a0

tests:
  - script:
      - test "$(gmap --version)" = "gmap ${{ version }}"
      - cd "$PREFIX/share/doc/gmap-packed/testdata"
      - test "$(gmap map -q ref.fa reads_1.fq reads_2.fq | grep -vc '^@')" = 400
      - '"$PREFIX/libexec/gmap-packed/bowtie-inspect" --version | grep -x "bowtie-inspect version 1.3.1"'
      - test "$("$PREFIX/libexec/gmap-packed-bwa/bwa" --version)" = "0.7.18-gmap${{ version }}"

about:
  summary: Read mapping, seeding and sequence search on packed-pattern indexes
  description: Unrelated to the GMAP spliced aligner, whose program has the same name.
  license: MIT
  license_file:
    - LICENSE
    - library-licenses/
