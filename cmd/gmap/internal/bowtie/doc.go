// Package bowtie gives gmap the command lines of bowtie, bowtie-build and bowtie-inspect 1.3.1,
// for pipelines that have them built in.
//
// It searches nothing itself. Flags become the mapper's options (options.go,
// policy.go), reads reach the mapper as bowtie would see them (reads.go,
// raw.go), and the mapper's hits are encoded in bowtie's formats (encoder.go,
// columns.go, sam.go). docs/bowtie.md lists where the results differ.
package bowtie

// imitatedVersion is the release of bowtie whose interface this is.
const imitatedVersion = "1.3.1"
