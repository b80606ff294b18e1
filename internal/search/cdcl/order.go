package cdcl

// activityGrowth makes each conflict count for more than the last, so that old ones fade.
const activityGrowth = 1.05

// order is a heap of integer columns, with those of the most recent conflicts first. It has each one that is not fixed.
type order struct {
	heap     []int32
	place    []int32 // By column, or −1.
	activity []float64
	weight   []float64 // Of a column's conflicts.
	step     float64
}

func (o *order) insert(j int) {
	if o.place[j] < 0 {
		o.heap = append(o.heap, 0)
		o.rise(int32(j), len(o.heap)-1)
	}
}

func (o *order) bump(j int) {
	o.activity[j] += o.weight[j] * o.step
	if at := o.place[j]; at >= 0 {
		o.rise(int32(j), int(at))
	}
}

func (o *order) fade() {
	const huge = 1e100
	o.step *= activityGrowth
	if o.step > huge {
		for j := range o.activity {
			o.activity[j] /= huge
		}
		o.step /= huge
	}
}

func (o *order) put(j int32, at int) { o.heap[at], o.place[j] = j, int32(at) }

// rise puts a column at a free place, or above it.
func (o *order) rise(j int32, at int) {
	for ; at > 0 && o.activity[o.heap[(at-1)/2]] < o.activity[j]; at = (at - 1) / 2 {
		o.put(o.heap[(at-1)/2], at)
	}
	o.put(j, at)
}

func (o *order) dropFirst() {
	last := o.heap[len(o.heap)-1]
	o.place[o.heap[0]], o.heap = -1, o.heap[:len(o.heap)-1]
	if len(o.heap) == 0 {
		return
	}
	at := 0
	for child := 1; child < len(o.heap); at, child = child, 2*child+1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], at)
	}
	o.put(last, at)
}
