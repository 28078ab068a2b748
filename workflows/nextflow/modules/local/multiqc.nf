process MULTIQC {
    input:
    path stats, stageAs: 'stats/*'
    path config

    output:
    path 'multiqc_report.html'
    path 'multiqc_report_data'

    script:
    """
    multiqc --config ${config} --filename multiqc_report.html ${stats}
    """

    stub:
    """
    touch multiqc_report.html
    mkdir multiqc_report_data
    """
}
