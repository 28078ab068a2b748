no_version_check: true
no_ai: true
fn_clean_sample_names: false # names come from the sample sheet, and shortening them could merge two
show_analysis_paths: false
intro_text: Matches of reads, found by gmap.
