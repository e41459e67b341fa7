package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/ui/internal/look"
)

// A fill is a rectangle that follows the theme.
type fill struct {
	widget.BaseWidget
	color  fyne.ThemeColorName
	radius float32
}

func newFill(color fyne.ThemeColorName, radius float32) *fill {
	f := &fill{color: color, radius: radius}
	f.ExtendBaseWidget(f)
	return f
}

func (f *fill) CreateRenderer() fyne.WidgetRenderer {
	return NewPainter(f,
		func(p *Painter, size fyne.Size) { p.Fill(Box{0, 0, size.Width, size.Height}, f.color, f.radius) },
		func() fyne.Size { return fyne.NewSquareSize(1) })
}

// On puts content on a background.
func On(color fyne.ThemeColorName, radius float32, content fyne.CanvasObject) *fyne.Container {
	return container.NewStack(newFill(color, radius), content)
}

// Line returns a hairline.
func Line() fyne.CanvasObject { return newFill(theme.ColorNameSeparator, 0) }

// Pad puts a margin around content.
func Pad(x, y float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(y, y, x, x), content)
}

// Pane puts a title bar above a body. The bar's filler takes the room between its title and its tools.
func Pane(title, filler, body fyne.CanvasObject, tools ...fyne.CanvasObject) *fyne.Container {
	bar := container.NewBorder(nil, nil, title, container.NewHBox(tools...), filler)
	return Column(body, On(look.Chrome, 0, container.New(barLayout{}, bar)), Line(), body)
}

// barLayout gives all title bars one height, whatever they hold.
type barLayout struct{}

func (barLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(objects[0].MinSize().Width, BarHeight())
}

func (barLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// Column stacks objects without gaps. The one that grows gets the height that the others do not need.
func Column(grows fyne.CanvasObject, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(column{grows}, objects...)
}

type column struct{ grows fyne.CanvasObject }

func (column) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return layout.NewCustomPaddedVBoxLayout(0).MinSize(objects)
}

func (c column) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	spare := size.Height - c.MinSize(objects).Height
	var y float32
	for _, o := range objects {
		if !o.Visible() {
			continue
		}
		height := o.MinSize().Height
		if o == c.grows {
			height += spare
		}
		o.Move(fyne.NewPos(0, y))
		o.Resize(fyne.NewSize(size.Width, height))
		y += height
	}
}

// Ems gives content a width in units of the size of text.
func Ems(width float32, content fyne.CanvasObject) *fyne.Container {
	return container.New(ems(width), content)
}

type ems float32

func (e ems) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(round(float32(e)*theme.TextSize()), objects[0].MinSize().Height)
}

func (ems) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

// Relayout places the objects of containers again, without the cost of refreshing them.
func Relayout(containers ...*fyne.Container) {
	for _, c := range containers {
		c.Layout.Layout(c.Objects, c.Size())
	}
}

// SetVisible shows or hides an object, and reports whether that was a change.
func SetVisible(o fyne.CanvasObject, visible bool) bool {
	switch {
	case o.Visible() == visible:
		return false
	case visible:
		o.Show()
	default:
		o.Hide()
	}
	return true
}
