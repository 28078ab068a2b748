package chain

import "fmt"

// explainedBlocks of a read are listed. A satellite has hundreds.
const explainedBlocks = 30

// explainBlocks tells the read's log, if it has one, what its seeds led to.
func (c *Chainer) explainBlocks() {
	if c.log == nil {
		return
	}
	for _, s := range c.seeds {
		fmt.Fprintf(c.log, "  seed at bases %d-%d: %d places, all looked at: %t\n", s.Start+1, s.End, s.places, s.isListed)
	}
	fmt.Fprintf(c.log, "  %d anchors make %d runs, %d blocks without a long gap, and %d chains\n", len(c.anchors), len(c.runs), len(c.blocks), len(c.chains))
	for _, b := range c.blocks[:min(len(c.blocks), explainedBlocks)] {
		d, bases := b.path[0].diagonal, c.sequenced(b.path)
		fmt.Fprintf(c.log, "  block %s:%d, reverse: %t, bases %d-%d, score %d, and %d more by a long gap before it\n",
			c.filler.ref.Contigs[d.Contig()].Name, b.path[0].inContig().Start+1, d.Reverse(), bases.Start+1, bases.End, b.last().score, b.entry.gain)
	}
}

func (c *Chainer) explainScrap(p *part) {
	if bases := c.stretchOf(p); c.log != nil {
		fmt.Fprintf(c.log, "  dropped: bases %d-%d score %d, and a repeat could give %d by chance\n", bases.Start+1, bases.End, p.score, p.score-p.overChance)
	}
}
