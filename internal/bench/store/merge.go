package store

import (
	"fmt"
	"reflect"

	"github.com/highsvpc/highs-vpc/internal/bench/plan"
)

// Merge gathers into f the records of shards of one plan; f may be one of them.
// Of two records of a task the first is kept, unless it failed.
func (f Folder) Merge(shards []Folder) (plan.Plan, Records, error) {
	p, err := commonPlan(shards)
	if err != nil {
		return p, nil, err
	}
	merged, err := f.Load(p)
	if err != nil {
		return p, nil, err
	}
	if err := f.Begin(p); err != nil {
		return p, nil, err
	}
	for _, shard := range shards {
		records, err := shard.Load(p)
		if err != nil {
			return p, nil, err
		}
		for key, record := range records {
			if kept, present := merged[key]; present && (kept.Error == "" || record.Error != "") {
				continue
			}
			if err := f.Save(record); err != nil {
				return p, nil, err
			}
			merged[key] = record
		}
	}
	return p, merged, nil
}

func commonPlan(shards []Folder) (plan.Plan, error) {
	first, err := shards[0].Plan()
	if err != nil {
		return first, err
	}
	for _, shard := range shards[1:] {
		other, err := shard.Plan()
		if err != nil {
			return first, err
		}
		if !reflect.DeepEqual(first, other) {
			return first, fmt.Errorf("%s and %s are not shards of one run: their models, flags or programs differ", shards[0], shard)
		}
	}
	return first, nil
}
