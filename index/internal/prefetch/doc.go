// Package prefetch starts memory loads early.
//
// A search is a chain of cache misses of 100 to 300 ns each. Hundreds of
// searches that each prefetch and then yield to the next pay about 5 ns a miss.
package prefetch
