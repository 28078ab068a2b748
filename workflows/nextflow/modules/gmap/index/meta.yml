name: gmap_index
description: Build a gmap index of a reference
keywords: [index, fasta, genome, reference]
tools:
  - gmap:
      description: Lossless read mapping and seeding with compressed indexes. Unrelated to the GMAP spliced aligner.
      homepage: https://github.com/gmap/gmap
      licence: [MIT]
      identifier: ""
input:
  - - meta:
        type: map
        description: Groovy map with the reference's information, such as `[id:'genome']`
    - fasta:
        type: file
        description: The reference, plain or compressed
        pattern: "*.{fa,fasta,fna}{,.gz}"
output:
  index:
    - - meta:
          type: map
          description: Groovy map with the reference's information, such as `[id:'genome']`
      - "*.gmi":
          type: file
          description: The index
          pattern: "*.gmi"
  versions:
    - versions.yml:
        type: file
        description: The versions of the tools
        pattern: versions.yml
topics:
  versions:
    - versions.yml:
        type: file
        description: The versions of the tools
        pattern: versions.yml
authors: [The gmap authors]
