package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/highsvpc/highs-vpc/bench"
	"github.com/highsvpc/highs-vpc/bench/internal/document"
	"github.com/highsvpc/highs-vpc/bench/stats"
)

const megabytesShift = 1

func megabytes(r bench.Record) float64    { return float64(r.Proof.Bytes) / 1e6 }
func checkSeconds(r bench.Record) float64 { return r.Proof.CheckSeconds }

// provedBy returns the instances that each of the provers has settled with every seed.
func (a *analysis) provedBy(provers ...string) []bench.Instance {
	return slices.DeleteFunc(slices.Clone(a.usable), func(in bench.Instance) bool {
		return slices.ContainsFunc(provers, func(prover string) bool { return atTimeLimit(a.runs(prover, in)) > 0 })
	})
}

// defaultOver compares the default with another prover.
func (a *analysis) defaultOver(prover string, instances []bench.Instance, value measure, shift float64) stats.Ratio {
	if prover == bench.Default || len(instances) == 0 {
		return stats.Ratio{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	return stats.CompareMeans(a.overSeeds(bench.Default, instances, value, shift), a.overSeeds(prover, instances, value, shift), shift)
}

func (a *analysis) proofReport() document.Document {
	setting := []string{fmt.Sprintf("One thread; seeds %s; processor time", strings.Trim(fmt.Sprint(a.Proofs.Seeds), "[]"))}
	if a.SCIP.Version != "" {
		setting = append(setting, "SCIP: "+a.SCIP.Version)
	}
	return document.Document{Title: "Proofs of whole solves", Finding: a.qualified(a.proofFinding), Setting: setting,
		Tables: []document.Table{a.proversTable(), a.proofsByInstance()}}
}

func (a *analysis) proofFinding() string {
	finding := fmt.Sprintf("Of %s, vpc prove settles %d", count(len(a.usable), "instance"), len(a.provedBy(bench.Default)))
	if a.SCIP.Version == "" {
		return finding + "."
	}
	return fmt.Sprintf("%s and exact SCIP %d, and it takes %.2f times as long as SCIP.", finding, len(a.provedBy(bench.SCIP)),
		a.defaultOver(bench.SCIP, a.usable, processorSeconds, secondsShift).Value)
}

func (a *analysis) proversTable() document.Table {
	table := document.Table{Name: "provers", Title: "Time and size",
		Note: "Shifted geometric means (1 s, 1 MB) of whole processes. Each ratio is the default's over that prover's, and low and high bound " +
			"a 95% bootstrap interval over instances. Sizes are compared on the instances that both settle with every seed. " +
			"Checking is the time of vpc verify over that of vpc prove.",
		Header: []string{"Prover", "Proved", "Seconds", "Time ratio", "Time low", "Time high", "Both proved", "Size ratio", "Checking"}}
	if len(a.usable) == 0 {
		return table
	}
	for _, prover := range a.Provers() {
		meanOf := func(value measure) float64 {
			return stats.ShiftedGeometricMean(a.overSeeds(prover, a.usable, value, secondsShift), secondsShift)
		}
		both, checking := a.provedBy(bench.Default, prover), math.NaN()
		if prover != bench.SCIP {
			checking = meanOf(checkSeconds) / meanOf(processorSeconds)
		}
		time := a.defaultOver(prover, a.usable, processorSeconds, secondsShift)
		table.Add(document.Text(prover), document.Count(len(a.provedBy(prover))), document.Number(meanOf(processorSeconds), 3),
			document.Number(time.Value, 3), document.Number(time.Low, 3), document.Number(time.High, 3), document.Count(len(both)),
			document.Number(a.defaultOver(prover, both, megabytes, megabytesShift).Value, 3), document.Number(checking, 2))
	}
	return table
}

func (a *analysis) proofsByInstance() document.Table {
	table := document.Table{Name: "proofs", Title: "By instance", Note: "Arithmetic means over seeds. The cuts are those that the proof uses.",
		Header: []string{"Instance", "Prover", "At time limit", "Seconds", "Nodes", "MB", "Check seconds", "Cuts", "Strengthened", "Peak MiB"},
		Merged: []string{"Instance"}}
	for _, in := range a.usable {
		for _, prover := range a.Provers() {
			runs := a.runs(prover, in)
			ours := func(value measure) float64 {
				if prover == bench.SCIP {
					return math.NaN()
				}
				return mean(runs, value)
			}
			table.Add(document.Text(in.Name), document.Text(prover), document.Count(atTimeLimit(runs)), document.Number(mean(runs, processorSeconds), 2),
				document.Number(mean(runs, nodes), 0), document.Number(mean(runs, megabytes), 2), document.Number(ours(checkSeconds), 2),
				document.Number(ours(func(r bench.Record) float64 { return float64(r.Proof.Cuts) }), 0),
				document.Number(ours(func(r bench.Record) float64 { return float64(r.Proof.Strengthened) }), 0),
				document.Number(mean(runs, peakMebibytes), 0))
		}
	}
	return table
}
