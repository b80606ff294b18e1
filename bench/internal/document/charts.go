package document

import (
	"cmp"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

func (f Figure) addBars(p *plot.Plot) error {
	members := make([][]Series, len(f.Groups))
	for _, s := range f.Series {
		for i, point := range s.points {
			members[int(point.X)] = append(members[int(point.X)], Series{Style: s.Style, points: s.points[i : i+1]})
		}
	}
	// A bar is one wide, and so is the space between groups.
	var ticks plot.ConstantTicks
	left := 0.5
	for group, bars := range members {
		ticks = append(ticks, plot.Tick{Value: left + float64(len(bars))/2, Label: f.Groups[group]})
		for _, bar := range bars {
			top, right := bar.points[0].Y, left+0.92
			shape, err := plotter.NewPolygon(plotter.XYs{{X: left}, {X: left, Y: top}, {X: right, Y: top}, {X: right}})
			if err != nil {
				return err
			}
			shape.Color, shape.LineStyle.Color = bar.colour(), bar.colour()
			p.Add(shape)
			left++
		}
		left++
	}
	p.X.Min, p.X.Max, p.X.Tick.Marker, p.X.Tick.Length = 0, left-0.5, ticks, 0
	p.Y.Max = cmp.Or(1.08*p.Y.Max, 1)
	return nil
}

// addSteps draws each line thinner than the last and with shorter dashes, so that all show where they coincide.
func (f Figure) addSteps(p *plot.Plot) error {
	for i, s := range f.Series {
		line, err := plotter.NewLine(s.points)
		if err != nil {
			return err
		}
		line.Color, line.StepStyle = s.colour(), plotter.PostStep
		line.Width = vg.Length(1.8 + min(1.2, 3/float64(len(f.Series)))*float64(len(f.Series)-1-i))
		if i > 0 {
			line.Dashes = []vg.Length{vg.Length(12 / float64(i)), 3}
		}
		p.Add(line)
	}
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	p.Y.Min, p.Y.Max = -3, 103
	p.Y.Tick.Marker = ticksAt(0, 25, 50, 75, 100)
	return nil
}

func (f Figure) addScatter(p *plot.Plot) error {
	for _, s := range f.Series {
		marks, err := plotter.NewScatter(s.points)
		if err != nil {
			return err
		}
		c := s.colour()
		marks.Color = color.NRGBA{c.R, c.G, c.B, 180} // Marks show through each other.
		marks.Shape, marks.Radius = glyphs[s.Style%len(glyphs)].shape, 4
		p.Add(marks)
	}
	const margin, least = 1.5, 1e-6 // A logarithm needs a positive number.
	low := max(min(p.X.Min, p.Y.Min), least) / margin
	high := max(p.X.Max, p.Y.Max, least) * margin
	diagonal, err := plotter.NewLine(plotter.XYs{{X: low, Y: low}, {X: high, Y: high}})
	if err != nil {
		return err
	}
	diagonal.Color, diagonal.Dashes = palette[0], []vg.Length{4, 3}
	p.Add(diagonal)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = low, high, plot.LogScale{}, plot.TickerFunc(logTicks)
	}
	return nil
}

// logTicks marks round numbers, the more of them in a decade the fewer decades there are.
func logTicks(low, high float64) []plot.Tick {
	multiples := []float64{1}
	switch span := high / low; {
	case span < 4:
		return plot.DefaultTicks{}.Ticks(low, high)
	case span < 300:
		multiples = []float64{1, 2, 5}
	}
	var values []float64
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for _, multiple := range multiples {
			if value := multiple * math.Pow10(int(power)); low <= value && value <= high {
				values = append(values, value)
			}
		}
	}
	return ticksAt(values...)
}

func ticksAt(values ...float64) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for _, value := range values {
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
	}
	return ticks
}
