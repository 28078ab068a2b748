// The modules as another pipeline would use them.

include { GMAP_INDEX } from '../../nextflow/modules/gmap/index/main'
include { GMAP_MAP   } from '../../nextflow/modules/gmap/map/main'
include { GMAP_ALIGN } from '../../nextflow/modules/gmap/align/main'
include { GMAP_SEEDS } from '../../nextflow/modules/gmap/seeds/main'
include { GMAP_ALIGN as ALIGN_WITH_ALT } from '../../nextflow/modules/gmap/align/main'
include { GMAP_SEEDS as SEEDS_WITH_FORMAT } from '../../nextflow/modules/gmap/seeds/main'

workflow {
    def reads = [[id: params.name], file("${params.data}/reads.fq")]
    GMAP_INDEX([[id: params.name], file("${params.data}/ref.fa")])
    GMAP_MAP(reads, GMAP_INDEX.out.index, false)
    GMAP_ALIGN(reads, GMAP_INDEX.out.index, false)
    ALIGN_WITH_ALT(reads, GMAP_INDEX.out.index.map { meta, index -> [meta, [index, file(params.alt)]] }, false)
    GMAP_SEEDS(reads, GMAP_INDEX.out.index, false)
    SEEDS_WITH_FORMAT(reads, GMAP_INDEX.out.index, false)
}
