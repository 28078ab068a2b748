// Package parallel spreads numbered tasks over a bounded number of goroutines.
package parallel

import (
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Each calls do for tasks 0 to n-1 on at most threads goroutines, numbered by
// worker, and waits for them. A panic in a task, or a fault on a mapped file,
// resumes in the caller, which can then report it as an error.
func Each(threads, n int, do func(worker, task int)) {
	threads = min(threads, n)
	if threads <= 1 {
		for task := range n {
			do(0, task)
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
		workers sync.WaitGroup
	)
	work := func(worker int) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer func() {
			if cause := recover(); cause != nil {
				failure.CompareAndSwap(nil, &cause)
				next.Store(int64(n))
			}
		}()
		for task := int(next.Add(1)) - 1; task < n; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	for worker := 1; worker < threads; worker++ {
		workers.Go(func() { work(worker) })
	}
	work(0)
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Blocks is Each over the consecutive blocks of the given size that cover 0 to n-1.
func Blocks(threads, n, size int, do func(worker, from, to int)) {
	Each(threads, (n+size-1)/size, func(worker, block int) {
		do(worker, block*size, min(n, (block+1)*size))
	})
}
