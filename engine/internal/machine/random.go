package machine

// random is the additive generator r[i] = r[i-3] + r[i-31] that C programs get on
// GNU/Linux, so a seed gives the numbers that it gives CLIPS there. As in CLIPS,
// every activation draws one, whatever the strategy.
type random struct {
	ring [32]uint32
	at   uint32
}

// Seed restarts the random numbers. The seeds 0 and 1 are the same.
func (m *Machine) Seed(seed uint32) {
	const (
		lag        = 31
		multiplier = 16807
		modulus    = 1<<31 - 1
		warmUp     = 310
	)
	r := &m.random
	word := int64(int32(max(seed, 1)))
	for r.at = 0; r.at < lag; r.at++ {
		r.ring[r.at] = uint32(word)
		word = (word*multiplier%modulus + modulus) % modulus
	}
	for ; r.at < lag+3; r.at++ {
		r.ring[r.at%32] = r.ring[(r.at-lag)%32]
	}
	for range warmUp {
		r.next()
	}
}

func (r *random) next() int32 {
	sum := r.ring[(r.at-3)%32] + r.ring[(r.at-31)%32]
	r.ring[r.at%32] = sum
	r.at++
	return int32(sum >> 1)
}

// Random returns the next random number, from 0 to 2³¹-1.
func (m *Machine) Random() int64 { return int64(m.random.next()) }
