package report

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a line plot. Its x axis is logarithmic and its y axis includes 0.
type Figure struct {
	Title, XLabel, YLabel string
	// Steps draws each value as holding until the next.
	Steps  bool
	Series []Series
}

// Series is one line of a figure.
type Series struct {
	Name   string
	points plotter.XYs
}

// Add appends a point, unless it has no value.
func (s *Series) Add(x, y float64) {
	if !math.IsNaN(y) && !math.IsInf(y, 0) {
		s.points = append(s.points, plotter.XY{X: x, Y: y})
	}
}

const (
	figureWidth  = 6 * vg.Inch
	figureHeight = 3.5 * vg.Inch
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0, 0, 0, 255}, {230, 159, 0, 255}, {213, 94, 0, 255}, {86, 180, 233, 255},
	{0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
}

// svg returns an element to place in a page, or nothing if there is no point.
func (f Figure) svg() (string, error) {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = f.XLabel, f.YLabel
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(ratioTicks)
	p.Y.Min = 0
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding = true, true, vg.Points(3)
	for i, series := range f.Series {
		if len(series.points) == 0 {
			continue
		}
		line, marks, err := plotter.NewLinePoints(series.points)
		if err != nil {
			return "", err
		}
		line.Color, line.Width = palette[i%len(palette)], vg.Points(1.5)
		marks.Color, marks.Shape = line.Color, plotutil.Shape(i)
		p.Add(line)
		if f.Steps {
			line.StepStyle, line.Dashes = plotter.PostStep, plotutil.Dashes(i)
			legend.Add(printable(series.Name), line)
		} else {
			p.Add(marks)
			legend.Add(printable(series.Name), line, marks)
		}
	}
	if p.X.Min > p.X.Max {
		return "", nil
	}
	if p.X.Min == p.X.Max {
		p.X.Min, p.X.Max = p.X.Min/2, p.X.Max*2
	}
	if p.Y.Max *= 1.05; p.Y.Max == 0 {
		p.Y.Max = 1
	}
	return render(p, legend)
}

// render puts the legend beside the plot, where it can hide no line.
func render(p *plot.Plot, legend plot.Legend) (string, error) {
	const margin = vg.Inch / 6
	svg := vgsvg.New(figureWidth, figureHeight)
	canvas := draw.New(svg)
	legendWidth := min(legend.Rectangle(canvas).Size().X+margin, figureWidth/2)
	p.Draw(draw.Crop(canvas, 0, -legendWidth-margin, 0, 0))
	legend.Draw(draw.Crop(canvas, figureWidth-legendWidth, 0, 0, 0))
	var document strings.Builder
	_, err := svg.WriteTo(&document)
	_, element, _ := strings.Cut(document.String(), "<svg")
	return "<svg" + element, err
}

// ratioTicks marks powers of two, which suit both leaves and ratios of time.
func ratioTicks(low, high float64) []plot.Tick {
	if high < 4*low {
		return plot.DefaultTicks{}.Ticks(low, high)
	}
	const mostTicks = 8
	var ticks []plot.Tick
	stride := math.Ceil(math.Log2(high/low) / mostTicks)
	for power := math.Ceil(math.Log2(low)); math.Exp2(power) <= high; power += stride {
		value := math.Exp2(power)
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 64)})
	}
	return ticks
}
