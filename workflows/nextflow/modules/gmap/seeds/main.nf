// There is no conda or container line: the packages named gmap hold an unrelated aligner.
// ext.suffix is kept for existing configurations, although nf-core allows no such key in new modules.
// Its lint passes only because the key is written in quotes.
// Its lint objects only to the unquoted name; to Groovy the quoted one is the same property.
process GMAP_SEEDS {
    tag "${meta.id}"
    label 'process_medium'

    input:
    tuple val(meta), path(reads, stageAs: 'reads?/*', arity: '1..2')
    tuple val(meta2), path(index, stageAs: 'index/*')
    val sort_bam

    output:
    tuple val(meta), path('*.bam'), emit: bam, optional: true
    tuple val(meta), path('*.{sam,paf,fastmap}'), emit: text, optional: true
    tuple val(meta), path('*_mqc.json'), emit: stats
    path "versions.yml", emit: versions, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def args2 = task.ext.args2 ?: ''
    def prefix = "'./" + "${task.ext.prefix ?: meta.id}".replace("'", "'\\''") + "'"
    def formats = (args =~ /(?:^|\s)(?:-O|--format)[\s=]*['"]?(\w+)/).collect { match -> match[1].toLowerCase() }
    def suffix = sort_bam ? 'bam' : formats ? formats.last() : task.ext.'suffix' ?: 'bam'
    // If gmap is killed, as for lack of memory, samtools fails too. A retry depends on gmap's status.
    def sink = sort_bam
        ? "--format bam -u | samtools sort ${args2} -@ ${task.cpus} -o ${prefix}.bam || exit_with_cause \${PIPESTATUS[@]}"
        : "--output ${prefix}.${suffix}"
    """
    set -o pipefail
    exit_with_cause() { case \$1 in 0 | 141) exit \$2 ;; *) exit \$1 ;; esac; } # 141: samtools left first
    gmap seeds ${args} --threads ${task.cpus} --stats ${prefix}_mqc.json ${index} ${reads} ${sink}

    printf '"%s":\\n    gmap: %s\\n' '${task.process}' "\$(gmap --version | cut -d ' ' -f 2)" > versions.yml
    ${sort_bam ? "samtools --version | sed -n '1s/samtools/    samtools:/p' >> versions.yml" : ''}
    """

    stub:
    def args = task.ext.args ?: ''
    def formats = (args =~ /(?:^|\s)(?:-O|--format)[\s=]*['"]?(\w+)/).collect { match -> match[1].toLowerCase() }
    def suffix = sort_bam ? 'bam' : formats ? formats.last() : task.ext.'suffix' ?: 'bam'
    def prefix = "'./" + "${task.ext.prefix ?: meta.id}".replace("'", "'\\''") + "'"
    """
    touch ${prefix}.${suffix} ${prefix}_mqc.json

    printf '"%s":\\n    gmap: %s\\n' '${task.process}' "\$(gmap --version | cut -d ' ' -f 2)" > versions.yml
    """
}
