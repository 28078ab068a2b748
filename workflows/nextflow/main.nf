// Maps, aligns or seeds the lanes of a sample sheet with gmap. docs/pipelines.md is the manual.

include { GMAP_INDEX } from './modules/gmap/index/main'
include { GMAP_MAP   } from './modules/gmap/map/main'
include { GMAP_ALIGN } from './modules/gmap/align/main'
include { GMAP_SEEDS } from './modules/gmap/seeds/main'
include { SPLIT      } from './modules/local/split'
include { INSERTS    } from './modules/local/inserts'
include { MERGE      } from './modules/local/merge'
include { MULTIQC    } from './modules/local/multiqc'

// Checks the settings and the sheet, and sizes the jobs, with the code that Snakemake uses.
def makePlan() {
    def planner = ['python3', "${projectDir}/bin/gmap_plan.py", "${workflow.workDir}"].execute()
    planner.withWriter { settings -> settings << groovy.json.JsonOutput.toJson(params) }
    def plan = planner.inputStream.text
    if (planner.waitFor() != 0) {
        error("gmap workflow: ${planner.errorStream.getText('UTF-8').trim()}")
    }
    new groovy.json.JsonSlurperClassic().parseText(plan)
}

// A task is found again by a hash that follows the order of its meta's keys. Only a sorted map keeps its order through the cache.
def metaOf(id, job) {
    new TreeMap(job + [id: id.toString()])
}

// Gives [meta, reads] for each chunk of a lane that was split into a folder.
def chunksOf(lane, folder) {
    (1..lane.chunks).collect { chunk -> [metaOf("${lane.id}.C${chunk}", lane), [folder.resolve("C${chunk}")]] }
}

workflow {
    def plan = makePlan()
    plan.notes.each { note -> log.info("gmap workflow: note: ${note}") }
    def command = plan.settings.command
    plan.outdated.each { name -> file("${plan.settings.outdir}/${name}", glob: false).delete() }
    plan.copies.each { name, source -> file(source, glob: false).copyTo(file("${plan.settings.outdir}/${name}", glob: false)) }

    def reference = channel.value([metaOf('reference', plan.reference), file(plan.reference.path, glob: false)])
    def index = plan.reference.prebuilt ? reference : GMAP_INDEX(reference).index
    def indexWithAlt = index.map { meta, gmi -> [meta, [gmi] + plan.alt_lists.collect { path -> file(path, glob: false) }] }

    def lanes = channel.fromList(plan.lanes.collect { id, lane -> [metaOf(id, lane), lane.reads.collect { path -> file(path, glob: false) }] })
        .branch { lane, _reads ->
            large: lane.chunks > 1
            small: true
        }
    // SPLIT is not shown the lane's args, so that new ones leave its chunks good.
    def folders = SPLIT(lanes.large.map { lane, reads -> [metaOf(lane.id, lane.subMap('chunks', 'interleaved', 'threads')), reads] })
        .map { split, folder -> [metaOf(split.id, plan.lanes[split.id]), folder] }
    if (command == 'align') {
        // Left to itself, each chunk would learn other insert sizes than the whole lane has.
        def inserts = INSERTS(folders.map { lane, folder -> [lane, folder.resolve('head')] }, indexWithAlt)
        folders = folders.join(inserts)
            .map { lane, folder, flags -> [lane + [quoted_args: "${lane.quoted_args} ${flags.trim()}".toString()], folder] }
    }
    def chunks = folders.flatMap { lane, folder -> chunksOf(lane, folder) }.mix(lanes.small)

    def aligned = command == 'map' ? GMAP_MAP(chunks, index, true)
        : command == 'align' ? GMAP_ALIGN(chunks, indexWithAlt, true)
        : GMAP_SEEDS(chunks, index, true)

    // A sample is merged as soon as its chunks are done, and in a fixed order, so that runs repeat.
    def samples = aligned.bam.join(aligned.stats)
        .map { chunk, bam, stats -> [groupKey(chunk.sample, plan.samples[chunk.sample].chunks.size()), bam, stats] }
        .groupTuple(sort: { path -> path.name })
        .map { id, bams, stats -> [metaOf(id, plan.samples[id.toString()]), bams, stats] }

    MULTIQC(MERGE(samples).stats.collect(sort: { path -> path.name }), file("${projectDir}/../multiqc.yaml", glob: false))
}
