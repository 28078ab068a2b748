package input

import "io"

// This file is the Scanner's buffer. A caller may lend it one, so that input is
// read straight into the memory where the caller's records will point.

const (
	// Reads stay small enough to be scanned while still in the processor's cache.
	maxRead = 128 << 10
	minRead = 4 << 10
)

// Borrow makes s read into buf, or into a larger buffer if buf is too small.
// The caller means to take about size bytes, so s reads little more than that.
func (s *Scanner) Borrow(buf []byte, size int) {
	unread := s.Window()
	if room := max(size, len(unread)) + maxRead; cap(buf) < room {
		buf = make([]byte, 0, room)
	}
	s.own, s.buf = s.buf, append(buf[:0], unread...)
	s.pos, s.kept = 0, 0
	s.wanted = size - len(unread)
}

// Return ends a Borrow, and returns the buffer to lend next time.
func (s *Scanner) Return() []byte {
	borrowed := s.buf
	s.buf = append(s.own[:0], s.Window()...)
	s.pos, s.kept = 0, 0
	return borrowed
}

// Window returns the bytes that have been read but not consumed.
func (s *Scanner) Window() []byte { return s.buf[s.pos:] }

// Keep consumes the first n bytes of the window, which are so many whole lines.
// They stay in place until the borrowed buffer is lent again.
func (s *Scanner) Keep(n, lines int) {
	s.pos += n
	s.kept = s.pos
	s.line += int64(lines)
}

// Read consumes bytes without regard to lines, for a file that is not text.
func (s *Scanner) Read(p []byte) (int, error) {
	if s.pos == len(s.buf) && !s.more() {
		if s.err != nil {
			return 0, s.err
		}
		return 0, io.EOF
	}
	n := copy(p, s.Window())
	s.pos += n
	return n, nil
}

// more lengthens the window, or reports that the input has ended or failed.
func (s *Scanner) more() bool {
	if s.kind == "" {
		s.start()
	}
	if s.readErr == nil {
		// Short of the caller's goal read up to it; past it, a record has proved
		// long, so read as much again.
		n := min(max(s.wanted, -s.wanted, minRead), maxRead)
		unread := s.Window()
		if cap(s.buf) < s.kept+len(unread)+minRead {
			s.buf, s.kept = make([]byte, 0, max(2*s.kept, maxRead)), 0
		}
		s.buf, s.pos = append(s.buf[:s.kept], unread...), s.kept
		room := s.buf[len(s.buf):min(len(s.buf)+n, cap(s.buf))]
		for n = 0; n == 0 && s.readErr == nil; {
			n, s.readErr = s.r.Read(room)
		}
		s.buf = s.buf[:len(s.buf)+n]
		s.wanted -= n
		if n > 0 {
			return true
		}
	}
	if s.err == nil && s.readErr != io.EOF {
		s.err = s.readErr
		if named, ok := s.err.(*Error); ok {
			s.err = named.Err
		}
	}
	return false
}

// hasPrefix reports whether prefix comes next, reading no more than it must.
func (s *Scanner) hasPrefix(prefix string) bool {
	for i := range len(prefix) {
		if s.pos+i == len(s.buf) && !s.more() || s.buf[s.pos+i] != prefix[i] {
			return false
		}
	}
	return true
}
