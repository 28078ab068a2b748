// There is no conda or container line: the packages named gmap hold an unrelated aligner.
process GMAP_INDEX {
    tag "${meta.id}"
    label 'process_medium'

    input:
    tuple val(meta), path(fasta, stageAs: 'reference/*')

    output:
    tuple val(meta), path('*.gmi'), emit: index
    path "versions.yml", emit: versions, topic: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    def prefix = "'./" + "${task.ext.prefix ?: meta.id}".replace("'", "'\\''") + "'"
    """
    gmap index ${args} --threads ${task.cpus} --output ${prefix}.gmi ${fasta}

    printf '"%s":\\n    gmap: %s\\n' '${task.process}' "\$(gmap --version | cut -d ' ' -f 2)" > versions.yml
    """

    stub:
    def prefix = "'./" + "${task.ext.prefix ?: meta.id}".replace("'", "'\\''") + "'"
    """
    touch ${prefix}.gmi

    printf '"%s":\\n    gmap: %s\\n' '${task.process}' "\$(gmap --version | cut -d ' ' -f 2)" > versions.yml
    """
}
