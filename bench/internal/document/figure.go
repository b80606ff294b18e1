package document

import (
	"fmt"
	"html/template"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a chart. Its legend is part of the page, where it can hide nothing.
type Figure struct {
	Title, Note    string
	XLabel, YLabel string
	Kind           Kind
	// Groups label the bars at x = 0, 1, ….
	Groups []string
	Series []Series
}

// Kind says how a figure draws its series.
type Kind int

const (
	// Bars stand side by side, so that equal values cannot hide each other.
	Bars Kind = iota
	// Steps hold each percentage until the next, over a logarithmic x axis.
	Steps
	// Scatter has equal logarithmic axes, and their diagonal.
	Scatter
)

// Series is the points that share a name and a colour.
type Series struct {
	Name string
	// Style picks the colour and shape, so that a name can keep them in every figure.
	Style  int
	points plotter.XYs
}

// Add appends a point, unless it has no value.
func (s *Series) Add(x, y float64) {
	if !math.IsNaN(x+y) && !math.IsInf(x+y, 0) {
		s.points = append(s.points, plotter.XY{X: x, Y: y})
	}
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart. A light
// and a dark shade follow each other, for plain and strengthened cuts.
var palette = []color.RGBA{
	{120, 120, 120, 255}, {230, 159, 0, 255}, {213, 94, 0, 255}, {86, 180, 233, 255},
	{0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {0, 0, 0, 255},
}

var glyphs = []struct {
	symbol string
	shape  draw.GlyphDrawer
}{{"●", draw.CircleGlyph{}}, {"■", draw.BoxGlyph{}}, {"▲", draw.PyramidGlyph{}}}

func (s Series) colour() color.RGBA { return palette[s.Style%len(palette)] }

// drawing is a figure as the page shows it.
type drawing struct {
	Title, Note string
	SVG         template.HTML
	Legend      []legendEntry
}

type legendEntry struct{ Name, Symbol, Colour string }

// A figure is small enough for its text to be read when it shrinks to a phone's width.
const (
	figureWidth  = 5 * vg.Inch
	figureHeight = 3.3 * vg.Inch
)

// draw returns nil if there is no point to draw.
func (f Figure) draw() (*drawing, error) {
	f.Series = slices.DeleteFunc(slices.Clone(f.Series), func(s Series) bool { return len(s.points) == 0 })
	if len(f.Series) == 0 {
		return nil, nil
	}
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = f.XLabel, f.YLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		sans := font.Font{Typeface: "Liberation", Variant: "Sans", Size: 11}
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding, axis.Padding = sans, sans, 4, 0
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	if f.Kind == Bars {
		grid.Vertical.Color = nil
	}
	p.Add(grid)
	if err := map[Kind]func(*plot.Plot) error{Bars: f.addBars, Steps: f.addSteps, Scatter: f.addScatter}[f.Kind](p); err != nil {
		return nil, err
	}
	canvas := vgsvg.New(figureWidth, figureHeight)
	p.Draw(draw.Crop(draw.New(canvas), 0, -4, 2, -4))
	var svg strings.Builder
	_, err := canvas.WriteTo(&svg)
	_, element, _ := strings.Cut(svg.String(), "<svg")

	d := &drawing{Title: f.Title, Note: f.Note, SVG: template.HTML("<svg" + element)} // The canvas escapes its text.
	for _, s := range f.Series {
		c, symbol := s.colour(), "■"
		if f.Kind == Scatter {
			symbol = glyphs[s.Style%len(glyphs)].symbol
		}
		d.Legend = append(d.Legend, legendEntry{printable(s.Name), symbol, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)})
	}
	return d, err
}
