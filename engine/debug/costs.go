package debug

import (
	"math/rand/v2"
	"slices"
)

// This file is the cost model in section 3 of the RETE* paper, for one rule of positive
// conditions with the alpha memories 0 to n.
//
// If every memory and every join is exactly average, and a × p is close to 1 as it is in
// the paper, no rule of a likely size has a crossover. The paper's figure 4 has one because
// its sizes and probabilities are drawn at random around the averages, and a product of
// such numbers is mostly well below the product of their averages. So the model can
// also be had as the median of many such draws.

// Averages describe a program to the cost model.
type Averages struct {
	Facts       float64 // in an alpha memory: the paper's a
	Probability float64 // that a pair matches at a join: the paper's p
	Patterns    float64 // in a rule; the model does not need it
}

// PaperAverages returns Miranker's averages, which the RETE* paper quotes.
func PaperAverages() Averages { return Averages{Facts: 25.6, Probability: 0.039} }

// An Estimate is the model's figures for a rule of some size, under the paper's letters.
type Estimate struct {
	Patterns int     // the alpha memories: the paper's n + 1
	K, D     float64 // TREAT's comparisons to add and to delete a fact
	R, S     float64 // Rete's to add one, and those of the searches that a deletion adds to that
	M, N     float64 // the tokens that TREAT and Rete hold
	// The comparisons to add a fact and delete it again: K + D, 2R + S and R + S.
	Treat, Rete, ReteStar float64
}

// A CostModel is the costs of rules of rising size.
type CostModel struct {
	Estimates []Estimate
	// The number of patterns from which on Rete, and RETE*, cost no more than TREAT; 0 if Estimates has none.
	Crossover, StarCrossover int
}

const (
	mostPatterns = 12
	draws        = 501 // odd, so that the median is one of them
)

// Model works out the costs for rules of 2 to 12 patterns. If scattered is set, each
// figure is the median for sizes and probabilities that are spread evenly around the averages.
func (av Averages) Model(scattered bool) CostModel {
	sets, random := 1, rand.New(rand.NewPCG(1, 1)) // the same plot each time
	if scattered {
		sets = draws
	}
	around := func(mean, reach float64) (values []float64) {
		for range mostPatterns {
			if values = append(values, mean); scattered {
				values[len(values)-1] += reach * (2*random.Float64() - 1)
			}
		}
		return values
	}
	bySize := make([][]Estimate, mostPatterns-1)
	for range sets {
		a, p := around(av.Facts, av.Facts), around(av.Probability, min(av.Probability, 1-av.Probability))
		for i := range bySize {
			bySize[i] = append(bySize[i], cost(a[:i+2], p))
		}
	}
	var model CostModel
	for _, costs := range bySize {
		model.Estimates = append(model.Estimates, median(costs))
	}
	model.Crossover = crossover(model.Estimates, func(c Estimate) float64 { return c.Rete })
	model.StarCrossover = crossover(model.Estimates, func(c Estimate) float64 { return c.ReteStar })
	return model
}

// cost applies the paper's equations to the sizes a of alpha memories, where p[i] belongs to the join with a[i].
func cost(a, p []float64) Estimate {
	n := len(a) - 1
	c := Estimate{Patterns: n + 1}
	// onward is the comparisons that one token makes from the join with memory i on.
	onward := make([]float64, n+2)
	for i := n; i >= 1; i-- {
		onward[i] = a[i] * (1 + p[i]*onward[i+1])
	}
	c.K = onward[1]
	beta := a[0] // B(i)
	c.R, c.S, c.M = 2*c.K, beta, a[0]
	for i := 1; i <= n; i++ {
		if i > 1 {
			c.R += beta * (1 + p[i]*onward[i+1])
		}
		beta *= a[i] * p[i]
		c.S += float64(i+1) * beta // it is searched for a fact of each of the memories 0 to i
		c.M, c.N = c.M+a[i], c.N+beta
	}
	entries := float64(n + 1)
	c.D, c.R, c.S, c.N = c.M/entries, c.R/entries, c.S/entries, c.N+c.M
	c.Treat, c.Rete, c.ReteStar = c.K+c.D, 2*c.R+c.S, c.R+c.S
	return c
}

func (c *Estimate) figures() []*float64 {
	return []*float64{&c.K, &c.D, &c.R, &c.S, &c.M, &c.N, &c.Treat, &c.Rete, &c.ReteStar}
}

func median(costs []Estimate) Estimate {
	middle, values := costs[0], make([]float64, len(costs))
	for figure, result := range middle.figures() {
		for i := range costs {
			values[i] = *costs[i].figures()[figure]
		}
		slices.Sort(values)
		*result = values[len(values)/2]
	}
	return middle
}

func crossover(costs []Estimate, total func(Estimate) float64) (patterns int) {
	for _, c := range slices.Backward(costs) {
		if total(c) > c.Treat {
			break
		}
		patterns = c.Patterns
	}
	return patterns
}
