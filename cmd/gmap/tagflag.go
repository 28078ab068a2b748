package main

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/gmap/gmap/io/sam"
)

var optionalTags = map[string]sam.Tags{"AS": sam.TagAS, "MQ": sam.TagMQ}

// tagsVar defines --tags. The last list wins, as with any flag, and named gathers the tags of all lists.
func tagsVar(flags *pflag.FlagSet, tags, named *sam.Tags) {
	flags.Func("tags", "add the tags in `LIST`: AS (minus the mismatches), MQ (the mate's MAPQ) or AS,MQ", func(list string) error {
		*tags = 0
		for name := range strings.SplitSeq(list, ",") {
			tag, known := optionalTags[strings.ToUpper(strings.TrimSpace(name))]
			if !known {
				return errors.New("want AS, MQ or AS,MQ")
			}
			*tags |= tag
		}
		*named |= *tags
		return nil
	})
}
