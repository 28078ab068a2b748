process INSERTS {
    tag "${meta.id}"

    input:
    tuple val(meta), path(head)
    tuple val(meta2), path(index, stageAs: 'index/*', arity: '1..2')

    output:
    tuple val(meta), stdout

    script:
    def alt = index.size() > 1 ? "--alt ${index[1]}" : ''
    """
    gmap_inserts.py ${index[0]} ${head} ${meta.quoted_args} ${alt}
    """

    stub:
    """
    echo
    """
}
