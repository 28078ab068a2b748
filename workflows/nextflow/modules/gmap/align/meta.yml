name: gmap_align
description: Align DNA reads to a reference, with gaps and clipped ends
keywords: [align, genome, fastq, bam]
tools:
  - gmap:
      description: Lossless read mapping and seeding with compressed indexes. Unrelated to the GMAP spliced aligner.
      homepage: https://github.com/gmap/gmap
      licence: [MIT]
      identifier: ""
input:
  - - meta:
        type: map
        description: Groovy map with the sample's information, such as `[id:'sample1']`
    - reads:
        type: file
        description: One file of reads, or two of mates, as FASTQ, FASTA or unaligned BAM
  - - meta2:
        type: map
        description: Groovy map with the reference's information, such as `[id:'genome']`
    - index:
        type: file
        description: The index from GMAP_INDEX, or a list of that index and a file that names the ALT contigs
        pattern: "*.{gmi,alt}"
  - sort_bam:
      type: boolean
      description: Sort by coordinate with samtools, which takes `ext.args2`
output:
  bam:
    - - meta:
          type: map
          description: Groovy map with the sample's information, such as `[id:'sample1']`
      - "*.bam":
          type: file
          description: The reads and their alignments
          pattern: "*.bam"
  stats:
    - - meta:
          type: map
          description: Groovy map with the sample's information, such as `[id:'sample1']`
      - "*_mqc.json":
          type: file
          description: The summary, as MultiQC custom content, with the insert sizes that were learned
          pattern: "*_mqc.json"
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
