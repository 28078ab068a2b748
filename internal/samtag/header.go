package samtag

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// groupValues has the fields of @RG whose values SAM restricts further (SAM 1.6, section 1.3).
var groupValues = map[string]struct{ form, wanted string }{
	"DT": {`\d{4}(-?(0[1-9]|1[0-2])(-?(0[1-9]|[12]\d|3[01])(T\d\d[0-9:.,]*(Z|[-+][0-9:]+)?)?)?)?`, "an ISO 8601 date, such as 2024-05-31"},
	"FO": {`\*|[ACMGRSVTWYHKDBN]+`, "* or IUPAC codes in capitals"},
	"PI": {`[-+]?\d+`, "a whole number"},
	"PL": {`(?i:CAPILLARY|DNBSEQ|ELEMENT|HELICOS|ILLUMINA|IONTORRENT|LS454|ONT|PACBIO|SINGULAR|SOLID|ULTIMA)`, "a platform that it lists, such as ILLUMINA, DNBSEQ, ONT or PACBIO"},
}

// GroupID returns the ID of an @RG line.
func GroupID(line string) string { return HeaderField(line, "ID") }

// HeaderField returns the value of a header line's field, or "" if it has none.
func HeaderField(line, name string) string {
	_, rest, _ := strings.Cut(line, "\t"+name+":")
	value, _, _ := strings.Cut(rest, "\t")
	return value
}

// neededFields has the kinds of header line other than @CO, and the field that each must have.
var neededFields = map[string]string{"@HD": "VN", "@SQ": "SN", "@RG": "ID", "@PG": "ID"}

// CheckHeaderLine returns an error for a line that readers of SAM would refuse.
func CheckHeaderLine(line string) error {
	fields := strings.Split(line, "\t")
	needed, isKnown := neededFields[fields[0]]
	isMalformed := func(field string) bool { return len(field) < 3 || !IsName(field[0], field[1]) || field[2] != ':' }
	switch {
	case strings.ContainsAny(line, "\x00\r\n"):
		return fmt.Errorf("the header line %.80q holds a character that SAM forbids", line)
	case strings.HasPrefix(line, "@CO\t"):
		return nil
	case !isKnown:
		return fmt.Errorf("the header line %.80q does not start with @HD, @SQ, @RG, @PG or @CO and a tab", line)
	case slices.ContainsFunc(fields[1:], isMalformed):
		return fmt.Errorf("the header line %.80q has a field that is not of the form XX:value", line)
	case HeaderField(line, needed) == "":
		return fmt.Errorf("the header line %.80q has no %s field", line, needed)
	}
	return nil
}

// GroupFault returns a warning about the first value of an @RG line that SAM forbids, or "" if there is none.
func GroupFault(line string) string {
	for _, field := range strings.Split(line, "\t")[1:] {
		if wanted := unmetRule(field); wanted != "" {
			return fmt.Sprintf("the read group's %q is written as given, but SAM wants %s, and some tools refuse it", field, wanted)
		}
	}
	return ""
}

func unmetRule(field string) (wanted string) {
	name, value, _ := strings.Cut(field, ":")
	rule, isRestricted := groupValues[name]
	switch {
	case len(name) != 2 || !IsName(name[0], name[1]) || value == "":
		return "the form XX:value"
	case name == "DS" && utf8.ValidString(value):
		return ""
	case !IsPrintable([]byte(value)):
		return "printable ASCII"
	case isRestricted && !regexp.MustCompile(`^(`+rule.form+`)$`).MatchString(value):
		return rule.wanted
	}
	return ""
}
