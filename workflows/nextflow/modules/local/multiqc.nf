process MULTIQC {
    input:
    path stats, stageAs: 'stats/*'
    path config

    output:
    path 'multiqc_report.html'
    path 'multiqc_data'

    script:
    """
    multiqc --config ${config} ${stats}
    """

    stub:
    """
    touch multiqc_report.html
    mkdir multiqc_data
    """
}
