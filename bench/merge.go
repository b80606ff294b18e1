package bench

import (
	"fmt"
	"reflect"
)

// Merge returns the results in the folders of shards of one plan, or in a single
// folder. It runs nothing and needs no model. Unless into is empty, it also gathers
// them in that folder, which may be one of the shards. Of two records of a task
// the first is kept, unless it failed.
func Merge(into string, shards ...string) (*Results, error) {
	p, err := commonPlan(shards)
	if err != nil {
		return nil, err
	}
	out := folder(into)
	merged, err := out.open(p, p)
	if err != nil {
		return nil, err
	}
	for _, shard := range shards {
		stored, err := folder(shard).load(p)
		if err != nil {
			return nil, err
		}
		for key, record := range stored {
			if kept, present := merged[key]; present && (kept.Error == "" || record.Error != "") {
				continue
			}
			if err := out.save(record); err != nil {
				return nil, err
			}
			merged[key] = record
		}
	}
	return newResults(p, merged), nil
}

func commonPlan(shards []string) (Plan, error) {
	if len(shards) == 0 {
		return Plan{}, badOption("there is no folder to merge")
	}
	first, err := folder(shards[0]).plan()
	if err != nil {
		return first, err
	}
	for _, shard := range shards[1:] {
		other, err := folder(shard).plan()
		if err != nil {
			return first, err
		}
		if !reflect.DeepEqual(first, other) {
			return first, fmt.Errorf("%s and %s are not shards of one run: their models, flags or programs differ", shards[0], shard)
		}
	}
	return first, nil
}
